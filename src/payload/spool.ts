import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { JavaException } from '../base/java-exception.js';
import type { Limits } from '../base/limits.js';
import { Body } from './body.js';

/** Whatever decides how long a temporary file is needed: an event's hold. */
export interface FileOwner {
  onEnd(cleanUp: () => Promise<void>): void;
}

export class BodyTooLargeError extends JavaException {
  constructor(readonly limit: number) {
    super('java.io.IOException', `The body is larger than the limit of ${limit} bytes`);
  }
}

/** Turns a stream that can be read once into a body: in memory while it is small, and in a file beyond that. */
export class Spool {
  readonly #folder: string;

  constructor(
    folder: string,
    readonly limits: Pick<Limits, 'bodyInMemory' | 'bodySize'>,
  ) {
    this.#folder = folder;
  }

  /** Rejects if the stream fails or passes the size limit, so half a body is never seen. */
  async collect(chunks: AsyncIterable<Buffer> | Iterable<Buffer>, owner: FileOwner): Promise<Body> {
    const buffered: Buffer[] = [];
    let size = 0;
    let file: string | undefined;
    let handle: fs.FileHandle | undefined;
    try {
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > this.limits.bodySize) throw new BodyTooLargeError(this.limits.bodySize);
        buffered.push(chunk);
        if (size <= this.limits.bodyInMemory) continue;
        file ??= await this.temporaryFile(owner);
        handle ??= await fs.open(file, 'ax', 0o600);
        await handle.appendFile(Buffer.concat(buffered.splice(0)));
      }
    } finally {
      await handle?.close();
    }
    return file ? Body.ofFile(file, size) : Body.ofBytes(Buffer.concat(buffered, size));
  }

  /** It is removed, with all in it, when the process ends. */
  async folder(): Promise<string> {
    await fs.mkdir(this.#folder, { recursive: true, mode: 0o700 });
    return this.#folder;
  }

  /** A fresh path. Whatever is written there is removed when `owner` ends. */
  async temporaryFile(owner: FileOwner): Promise<string> {
    const file = path.join(await this.folder(), randomUUID());
    owner.onEnd(() => fs.rm(file, { force: true }));
    return file;
  }
}
