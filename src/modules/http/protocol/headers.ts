const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_PLAIN = /[^\t\x20-\x7e]/;

/** These describe one connection or the framing of one body, so they are never copied from a message to the wire. */
const CONNECTION_HEADERS = new Set([
  'connection',
  'content-length',
  'expect',
  'keep-alive',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);

export function isToken(text: string): boolean {
  return TOKEN.test(text);
}

export function isConnectionHeader(name: string): boolean {
  return CONNECTION_HEADERS.has(name.toLowerCase());
}

/** One line of bytes: a control character becomes a space, and text beyond Latin-1 goes as UTF-8. */
export function fieldValue(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  const line = text.replace(/[^\t\x20-\x7e\x80-\uffff]/g, ' ');
  return /[\u0100-\uffff]/.test(line) ? Buffer.from(line).toString('latin1') : line;
}

/** Header fields in order. Names ignore case and may repeat. Nothing that is added can break out of its line. */
export class HeaderList {
  /** `flat` alternates names and values, as Node's `rawHeaders` does. */
  constructor(private flat: string[] = []) {}

  /** A name that HTTP cannot carry is left out. */
  add(name: string, value: string): this {
    if (isToken(name)) this.flat.push(name, fieldValue(value));
    return this;
  }

  set(name: string, value: string): this {
    return this.delete(name).add(name, value);
  }

  delete(name: string): this {
    for (let index = this.#indexOf(name); index >= 0; index = this.#indexOf(name, index)) {
      this.flat.splice(index, 2);
    }
    return this;
  }

  get(name: string): string | undefined {
    const index = this.#indexOf(name);
    return index < 0 ? undefined : this.flat[index + 1];
  }

  getAll(name: string): string[] {
    return this.grouped().get(name.toLowerCase()) ?? [];
  }

  has(name: string): boolean {
    return this.#indexOf(name) >= 0;
  }

  copy(): HeaderList {
    return new HeaderList(this.flat.slice());
  }

  entries(): [name: string, value: string][] {
    return this.flat.flatMap((name, index) => (index % 2 ? [] : [[name, this.flat[index + 1] ?? '']]));
  }

  /** The values of each name, which is in lower case. */
  grouped(): Map<string, string[]> {
    const groups = new Map<string, string[]>();
    for (let index = 0; index < this.flat.length; index += 2) {
      const name = (this.flat[index] as string).toLowerCase();
      const values = groups.get(name) ?? [];
      values.push(this.flat[index + 1] as string);
      groups.set(name, values);
    }
    return groups;
  }

  /** Names and values in turn, without those that belong to the connection. The sender adds its own. */
  endToEnd(): string[] {
    const kept: string[] = [];
    for (let index = 0; index < this.flat.length; index += 2) {
      const name = this.flat[index] as string;
      if (!isConnectionHeader(name)) kept.push(name, this.flat[index + 1] as string);
    }
    return kept;
  }

  get asksToClose(): boolean {
    return this.get('connection')?.toLowerCase() === 'close';
  }

  #indexOf(name: string, from = 0): number {
    for (let index = from; index < this.flat.length; index += 2) {
      const candidate = this.flat[index] as string;
      if (candidate.length === name.length && candidate.toLowerCase() === name.toLowerCase()) return index;
    }
    return -1;
  }
}
