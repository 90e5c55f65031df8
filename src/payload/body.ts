import fs from 'node:fs';
import { Readable } from 'node:stream';
import { JavaException } from '../base/java-exception.js';

/** A String cannot hold much more, and a flow that asks for it has mistaken a bulk file for a message. */
const MAX_READ_WHOLE = 500 * 1024 * 1024;

/**
 * Content that Mule would pass as an `InputStream`. Unlike a stream, it can be read any number of times. It is
 * bytes in memory, or a file that stays in place for as long as the event's hold lasts.
 */
export class Body {
  readonly #content: Buffer | string;

  private constructor(
    content: Buffer | string,
    readonly size: number,
  ) {
    this.#content = content;
  }

  static ofBytes(bytes: Buffer): Body {
    return new Body(bytes, bytes.length);
  }

  static ofFile(file: string, size: number): Body {
    return new Body(file, size);
  }

  get javaClassName(): string {
    return 'java.io.InputStream';
  }

  /** The file that holds the content, unless it is in memory. */
  get file(): string | undefined {
    return typeof this.#content === 'string' ? this.#content : undefined;
  }

  /** All of the content at once. Use `stream` where the content only passes through. */
  bytes(): Buffer {
    if (typeof this.#content !== 'string') return this.#content;
    if (this.size > MAX_READ_WHOLE) {
      const message = `A payload of ${this.size} bytes cannot be read into memory: the limit is ${MAX_READ_WHOLE}`;
      throw new JavaException('java.io.IOException', message);
    }
    return fs.readFileSync(this.#content).subarray(0, this.size);
  }

  stream(): Readable {
    if (this.size === 0) return Readable.from([], { objectMode: false });
    if (typeof this.#content !== 'string') return Readable.from([this.#content], { objectMode: false });
    return fs.createReadStream(this.#content, { end: this.size - 1 });
  }

  toString(): string {
    return `InputStream of ${this.size} bytes`;
  }
}
