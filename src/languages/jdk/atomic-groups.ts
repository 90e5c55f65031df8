/*
 * JavaScript has no atomic groups, but it never backtracks into a look-ahead. So a look-ahead captures the text, and a
 * back reference consumes it. The groups that this adds have names that Java does not allow, and are kept out of sight.
 */

const ADDED = '(?<$';

export function atomic(body: string, serial: number): string {
  return `(?:(?=${ADDED}${serial}>${body}))\\k<$${serial}>)`;
}

/** The numbers of the pattern's own groups, from 0. In a translated pattern, every parenthesis is syntax. */
function ownGroups(source: string): number[] {
  const openings = source.match(/\((?!\?)|\(\?<[^=!]/g) ?? [];
  return [0, ...openings.flatMap((opening, index) => (opening === ADDED ? [] : [index + 1]))];
}

class AtomicRegExp extends RegExp {
  readonly #own = ownGroups(this.source);

  override exec(text: string): RegExpExecArray | null {
    const match = super.exec(text);
    if (match) this.#keepOwn(match);
    if (match?.indices) this.#keepOwn(match.indices);
    return match;
  }

  #keepOwn(groups: unknown[]): void {
    groups.splice(0, groups.length, ...this.#own.map((index) => groups[index]));
  }
}

/** `source` has Java's numbers in its back references. */
export function regExpFrom(source: string, flags: string): RegExp {
  if (!source.includes(ADDED)) return new RegExp(source, flags);
  const own = ownGroups(source);
  const renumbered = source.replace(/\\([1-9]\d?)/g, (_whole, group: string) => {
    if (Number(group) >= own.length) throw new SyntaxError(`There is no group ${group}`);
    return `\\${own[Number(group)]}`;
  });
  return new AtomicRegExp(renumbered, flags);
}

/** Another RegExp with the same groups as `model`. */
export function variantOf(model: RegExp, source: string, flags: string): RegExp {
  return model instanceof AtomicRegExp ? new AtomicRegExp(source, flags) : new RegExp(source, flags);
}
