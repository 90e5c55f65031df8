/** Matches a whole text against a pattern in which `*` stands for any run of characters. */
export function matchesWildcard(pattern: string, text: string): boolean {
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return pattern === text;
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const part of rest) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.length - last.length >= position && text.endsWith(last);
}

/** Mule's wildcard filters take a list of patterns separated by commas. */
export function wildcardList(patterns: string, caseSensitive = true): (text: string) => boolean {
  const fold = (text: string): string => (caseSensitive ? text : text.toLowerCase());
  const list = patterns.split(',').map((pattern) => fold(pattern.trim()));
  return (text) => list.some((pattern) => matchesWildcard(pattern, fold(text)));
}
