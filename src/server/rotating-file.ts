import fs from 'node:fs';
import path from 'node:path';

export interface Rotation {
  /** 0 never rotates. */
  readonly maxSize: number;
  /** 0 keeps every rotated file. */
  readonly maxFiles: number;
}

/** A log that keeps its name. Older parts are `NAME.1` (the newest) to `NAME.N`, as with Mule's wrapper. */
export class RotatingFile {
  #descriptor: number | undefined;
  #size = 0;

  constructor(
    readonly file: string,
    private readonly rotation: Rotation,
  ) {}

  open(): number {
    if (this.#descriptor === undefined) {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      this.#descriptor = fs.openSync(this.file, 'a', 0o640);
      this.#size = fs.fstatSync(this.#descriptor).size;
    }
    return this.#descriptor;
  }

  /** A file ends between two entries, never inside one. */
  write(entries: readonly string[]): void {
    const { maxSize } = this.rotation;
    // An operator who needs room deletes the log, and later lines must not go to a file that has no name.
    if (fs.fstatSync(this.open()).nlink === 0) this.close();
    this.open();
    let batch = '';
    for (const entry of entries) {
      const bytes = Buffer.byteLength(entry);
      if (maxSize > 0 && this.#size > 0 && this.#size + bytes > maxSize) {
        fs.appendFileSync(this.open(), batch);
        batch = '';
        this.#rotate();
      }
      batch += entry;
      this.#size += bytes;
    }
    fs.appendFileSync(this.open(), batch);
  }

  close(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #rotate(): void {
    const part = (number: number): string => (number === 0 ? this.file : `${this.file}.${number}`);
    const { maxFiles } = this.rotation;
    this.close();
    let last = 1;
    while (last !== maxFiles && fs.existsSync(part(last))) last++;
    for (let number = last; number > 0; number--) {
      if (fs.existsSync(part(number - 1))) fs.renameSync(part(number - 1), part(number));
    }
    this.open();
  }
}
