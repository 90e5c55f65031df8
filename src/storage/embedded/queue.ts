import { isAlive } from '../../base/process-identity.js';
import type { FileOwner } from '../../payload/spool.js';
import type { Queue, QueueItem, QueueOptions } from '../storage.js';
import { StoreFullError } from '../store-errors.js';
import type { Database, Query } from './database.js';
import type { StoredValue, StoredValues } from './stored-values.js';

interface Row extends StoredValue {
  readonly id: number;
  readonly deliveries: number;
}

const COUNT = 'SELECT count(*) AS count FROM items WHERE queue = ?';

export class EmbeddedQueue implements Queue {
  constructor(
    private readonly database: Database,
    private readonly values: StoredValues,
    private readonly self: string,
    private readonly name: string,
    private readonly options: QueueOptions,
  ) {}

  async push(value: unknown): Promise<void> {
    const { maxEntries } = this.options;
    await this.values.save(value, (stored) =>
      this.database.write((query) => {
        if (
          maxEntries !== undefined &&
          (query<{ count: number }>(COUNT, this.name)[0]?.count ?? 0) >= maxEntries
        ) {
          throw new StoreFullError(this.name, maxEntries);
        }
        query(
          'INSERT INTO items (queue, value, files) VALUES (?, ?, ?)',
          this.name,
          stored.value,
          stored.files,
        );
        return true;
      }),
    );
  }

  async take(owner?: FileOwner): Promise<QueueItem | undefined> {
    const [row] = await this.database.write((query) => {
      this.recoverFromDeadOwners(query);
      const oldest = 'SELECT id FROM items WHERE queue = ? AND owner IS NULL ORDER BY id LIMIT 1';
      const claim = `UPDATE items SET owner = ?, deliveries = deliveries + 1 WHERE id = (${oldest})`;
      return query<Row>(`${claim} RETURNING id, value, files, deliveries`, this.self, this.name);
    });
    if (!row) return undefined;
    const release = async (): Promise<void> => {
      await this.database.write((query) => query('UPDATE items SET owner = NULL WHERE id = ?', row.id));
    };
    const acknowledge = async (): Promise<void> => {
      await this.database.write((query) => query('DELETE FROM items WHERE id = ?', row.id));
      await this.values.discard([row]);
    };
    // An item that cannot be read stays taken by this process, so that it does not block those behind it.
    return { value: await this.values.load(row, owner), deliveries: row.deliveries, acknowledge, release };
  }

  async size(): Promise<number> {
    const [row] = await this.database.read<{ count: number }>(COUNT, this.name);
    return row?.count ?? 0;
  }

  private recoverFromDeadOwners(query: Query): void {
    const sql = 'SELECT DISTINCT owner FROM items WHERE queue = ? AND owner IS NOT NULL';
    for (const { owner } of query<{ owner: string }>(sql, this.name)) {
      if (owner === this.self || isAlive(owner)) continue;
      query('UPDATE items SET owner = NULL WHERE queue = ? AND owner = ?', this.name, owner);
    }
  }
}
