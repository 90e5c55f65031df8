const MASK = '****';
const SECRET_WORD =
  '(?:password|passwd|passphrase|pwd|secret|token|credentials?|(?:api|access|private)[._-]?key)';
const SECRET_NAME = new RegExp(`${SECRET_WORD}$`, 'i');
const SECRET_ATTRIBUTE = new RegExp(
  `((?:${SECRET_WORD}|(?<=secure[^>]{0,200} )key)\\s*=\\s*)("[^"]*"?|'[^']*'?)`,
  'gi',
);
/** An attribute that names a secret, as `name="db.password"` does. The value may come before it or after. */
const NAMES_SECRET = new RegExp(`(?:${SECRET_WORD}|authorization)["']`, 'i');
const VALUE_ATTRIBUTE = /(\bvalue\s*=\s*)("[^"]*"?|'[^']*'?)/g;
const SECRET_PAIR = new RegExp(`(${SECRET_WORD}["']\\s+value\\s*=\\s*)("[^"]*"?|'[^']*'?)`, 'gi');
const TAG = /[^<]+/g;
const SECRET_PARAMETER = new RegExp(`([?&;]\\w{0,40}${SECRET_WORD}=)[^&;\\s"']+`, 'gi');
const URL_PASSWORD = /(:\/\/[^\s/:@"]{0,200}:)[^\s/"]{1,200}@/g;

/** Masking shorter values would garble ordinary words and numbers, and would show where they stand. */
const SHORTEST_MASKED = 4;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** The secret values that an application knows, so that they can be kept out of what it reports. */
export class Secrets {
  #values: string[] = [];

  add(value: string): void {
    if (value.length < SHORTEST_MASKED || this.#values.includes(value)) return;
    this.#values = [...this.#values, value].sort((a, b) => b.length - a.length);
  }

  mask(text: string): string {
    let masked = text.includes('://') ? text.replace(URL_PASSWORD, `$1${MASK}@`) : text;
    if (masked.includes('=')) masked = masked.replace(SECRET_PARAMETER, `$1${MASK}`);
    for (const value of this.#values) masked = masked.replaceAll(value, MASK);
    return masked;
  }

  /** For a line of configuration, which may hold secrets that were never read because the file is broken. */
  maskSourceLine(line: string): string {
    const maskValue = (tag: string): string =>
      NAMES_SECRET.test(tag) ? tag.replace(VALUE_ATTRIBUTE, `$1"${MASK}"`) : tag;
    // These two go first, since they also cover a value with a stray "<" in it.
    const masked = line.replace(SECRET_ATTRIBUTE, `$1"${MASK}"`).replace(SECRET_PAIR, `$1"${MASK}"`);
    return this.mask(masked.replace(TAG, maskValue));
  }
}
