import type { FileOwner } from '../../payload/spool.js';
import type { ObjectStore, ObjectStoreOptions } from '../storage.js';
import { StoreFullError } from '../store-errors.js';
import type { Database, Parameter, Query } from './database.js';
import type { StoredValue, StoredValues } from './stored-values.js';

type Removed = Pick<StoredValue, 'files'>;

export class EmbeddedObjectStore implements ObjectStore {
  constructor(
    private readonly database: Database,
    private readonly values: StoredValues,
    private readonly name: string,
    private readonly options: ObjectStoreOptions,
  ) {}

  async get(key: string, owner?: FileOwner): Promise<unknown> {
    const [row] = await this.select<StoredValue>('value, files', 'AND key = ?', key);
    return row && this.values.load(row, owner);
  }

  async has(key: string): Promise<boolean> {
    return (await this.select('1', 'AND key = ?', key)).length > 0;
  }

  async put(key: string, value: unknown): Promise<void> {
    await this.write(key, value, true);
  }

  putIfAbsent(key: string, value: unknown): Promise<boolean> {
    return this.write(key, value, false);
  }

  async remove(key: string): Promise<boolean> {
    const [expired, removed] = await this.database.write((query) => [
      this.expire(query),
      this.delete(query, key),
    ]);
    await this.values.discard([...expired, ...removed]);
    return removed.length > 0;
  }

  async removeAll(keys: readonly string[]): Promise<void> {
    await this.values.discard(
      await this.database.write((query) => keys.flatMap((key) => this.delete(query, key))),
    );
  }

  async keys(): Promise<string[]> {
    return (await this.select<{ key: string }>('key', 'ORDER BY id')).map(({ key }) => key);
  }

  async size(): Promise<number> {
    const [row] = await this.select<{ count: number }>('count(*) AS count', '');
    return row?.count ?? 0;
  }

  private select<Row>(columns: string, rest: string, ...parameters: Parameter[]): Promise<Row[]> {
    const sql = `SELECT ${columns} FROM entries WHERE store = ? AND (expires IS NULL OR expires > ?) ${rest}`;
    return this.database.read<Row>(sql, this.name, Date.now(), ...parameters);
  }

  private async write(key: string, value: unknown, replace: boolean): Promise<boolean> {
    const { timeToLive } = this.options;
    let removed: Removed[] = [];
    const written = await this.values.save(value, (stored) =>
      this.database.write((query) => {
        removed = [...this.expire(query), ...(replace ? this.delete(query, key) : [])];
        if (query('SELECT 1 FROM entries WHERE store = ? AND key = ?', this.name, key).length > 0)
          return false;
        removed.push(...this.makeRoom(query));
        const expires = timeToLive === undefined ? null : Date.now() + timeToLive;
        const insert = 'INSERT INTO entries (store, key, value, files, expires) VALUES (?, ?, ?, ?, ?)';
        query(insert, this.name, key, stored.value, stored.files, expires);
        return true;
      }),
    );
    await this.values.discard(removed);
    return written;
  }

  private expire(query: Query): Removed[] {
    return query<Removed>(
      'DELETE FROM entries WHERE store = ? AND expires <= ? RETURNING files',
      this.name,
      Date.now(),
    );
  }

  private delete(query: Query, key: string): Removed[] {
    return query<Removed>('DELETE FROM entries WHERE store = ? AND key = ? RETURNING files', this.name, key);
  }

  private makeRoom(query: Query): Removed[] {
    const { maxEntries, whenFull = 'refuse' } = this.options;
    if (maxEntries === undefined) return [];
    const [row] = query<{ count: number }>(
      'SELECT count(*) AS count FROM entries WHERE store = ?',
      this.name,
    );
    const excess = (row?.count ?? 0) + 1 - maxEntries;
    if (excess <= 0) return [];
    if (whenFull === 'refuse') throw new StoreFullError(this.name, maxEntries);
    const oldest = 'SELECT id FROM entries WHERE store = ? ORDER BY id LIMIT ?';
    return query<Removed>(`DELETE FROM entries WHERE id IN (${oldest}) RETURNING files`, this.name, excess);
  }
}
