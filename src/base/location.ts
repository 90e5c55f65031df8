/** A place in one of the application's files. Lines and columns count from 1. */
export interface Location {
  /** Relative to the application's folder. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/** Turns offsets into a text into locations. */
export class LineIndex {
  readonly #starts = [0];

  constructor(
    readonly file: string,
    text: string,
  ) {
    for (const lineBreak of text.matchAll(/\r\n?|\n/g))
      this.#starts.push(lineBreak.index + lineBreak[0].length);
  }

  locate(offset: number): Location {
    let low = 0;
    let high = this.#starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.#starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - (this.#starts[low] ?? 0) + 1 };
  }
}
