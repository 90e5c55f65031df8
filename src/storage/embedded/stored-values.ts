import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { writeDurably } from '../../base/durable-file.js';
import { Body } from '../../payload/body.js';
import type { FileOwner, Spool } from '../../payload/spool.js';
import { decodeValue, encodeValue } from '../codec.js';

/** The two columns that hold a value. `files` is a JSON list of the names of its large bodies. */
export interface StoredValue {
  readonly value: string;
  readonly files: string | null;
}

const namesOf = ({ files }: Pick<StoredValue, 'files'>): string[] =>
  files ? (JSON.parse(files) as string[]) : [];

/** Turns values into columns and back. A body that is too large for memory becomes a file beside the database. */
export class StoredValues {
  readonly #folder: string;
  readonly #spool: Spool;

  constructor(folder: string, spool: Spool) {
    this.#folder = folder;
    this.#spool = spool;
  }

  /** The files are durable before `insert` names them in a row, and are removed again unless it gives true. */
  async save(value: unknown, insert: (stored: StoredValue) => Promise<boolean>): Promise<boolean> {
    const { json, files } = encodeValue(value);
    const names: string[] = [];
    let inserted = false;
    try {
      for (const body of files) {
        const name = randomUUID();
        await fs.mkdir(this.#folder, { recursive: true, mode: 0o700 });
        await writeDurably(path.join(this.#folder, name), body.stream(), 0o600);
        names.push(name);
      }
      inserted = await insert({ value: json, files: names.length > 0 ? JSON.stringify(names) : null });
      return inserted;
    } finally {
      if (!inserted) await this.#remove(names);
    }
  }

  async load(stored: StoredValue, owner: FileOwner | undefined): Promise<unknown> {
    const files = await Promise.all(
      namesOf(stored).map((name) => this.#body(path.join(this.#folder, name), owner)),
    );
    return decodeValue({ json: stored.value, files });
  }

  /** For rows that have been deleted. */
  discard(rows: readonly Pick<StoredValue, 'files'>[]): Promise<void> {
    return this.#remove(rows.flatMap(namesOf));
  }

  /** The reader gets a file of its own, because the row may be deleted while its message is still at work. */
  async #body(file: string, owner: FileOwner | undefined): Promise<Body> {
    if (!owner) return Body.ofBytes(await fs.readFile(file));
    const own = await this.#spool.temporaryFile(owner);
    await fs.link(file, own).catch(() => fs.copyFile(file, own));
    return Body.ofFile(own, (await fs.stat(own)).size);
  }

  async #remove(names: readonly string[]): Promise<void> {
    for (const name of names) await fs.rm(path.join(this.#folder, name), { force: true });
  }
}
