import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Sqlite from '@photostructure/sqlite';
import { messageOf } from '../../base/errors.js';
import { JavaException } from '../../base/java-exception.js';
import { lazyRequire } from '../../base/lazy-require.js';
import { StoreError } from '../store-errors.js';

const sqlite = lazyRequire<typeof Sqlite>('@photostructure/sqlite');

const BUSY_WAIT_MS = 10_000;
const BUSY_RETRY_MS = 2;

/** Each entry takes the database from the format before it to the next. `user_version` counts those applied. */
const MIGRATIONS = [
  `CREATE TABLE entries (
     id INTEGER PRIMARY KEY AUTOINCREMENT, store TEXT NOT NULL, key TEXT NOT NULL,
     value TEXT NOT NULL, files TEXT, expires INTEGER, UNIQUE (store, key));
   CREATE INDEX entries_by_age ON entries (store, id);
   CREATE INDEX entries_by_expiry ON entries (store, expires) WHERE expires IS NOT NULL;
   CREATE TABLE items (
     id INTEGER PRIMARY KEY AUTOINCREMENT, queue TEXT NOT NULL,
     value TEXT NOT NULL, files TEXT, owner TEXT, deliveries INTEGER NOT NULL DEFAULT 0);
   CREATE INDEX items_by_owner ON items (queue, owner, id);
   CREATE TABLE locks (name TEXT PRIMARY KEY, owner TEXT NOT NULL);`,
];

export type Parameter = string | number | null;
export type Connection = InstanceType<typeof Sqlite.DatabaseSync>;
type Statement = ReturnType<Connection['prepare']>;

export function openSqlite(file: string): Connection {
  return new (sqlite().DatabaseSync)(file, { timeout: 0 });
}

export function isBusy(error: unknown): boolean {
  return /database is locked/.test(messageOf(error));
}

/** Runs one statement and returns its rows. */
export type Query = <Row = never>(sql: string, ...parameters: Parameter[]) => Row[];

/** One SQLite file, opened on first use. Two processes may share it. */
export class Database {
  readonly #file: string;
  readonly #statements = new Map<string, Statement>();
  #connection: Connection | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  /** Runs `work` as one transaction. It is synchronous, so no transaction ever spans an `await`. */
  write<T>(work: (query: Query) => T): Promise<T> {
    return this.#whenFree((connection) => transaction(connection, () => work(this.#query(connection))));
  }

  read<Row>(sql: string, ...parameters: Parameter[]): Promise<Row[]> {
    return this.#whenFree((connection) => this.#query(connection)<Row>(sql, ...parameters));
  }

  close(): void {
    this.#statements.clear();
    this.#connection?.close();
    this.#connection = undefined;
  }

  /** SQLite's own busy timeout would block the event loop, so the wait for another process is done here. */
  async #whenFree<T>(work: (connection: Connection) => T): Promise<T> {
    for (const deadline = Date.now() + BUSY_WAIT_MS; ; await sleep(BUSY_RETRY_MS)) {
      try {
        this.#connection ??= this.#open();
        return work(this.#connection);
      } catch (error) {
        if (isBusy(error) && Date.now() < deadline) continue;
        if (error instanceof JavaException) throw error;
        throw new StoreError(`The store ${this.#file} cannot be used: ${messageOf(error)}`, error);
      }
    }
  }

  #query(connection: Connection): Query {
    return <Row>(sql: string, ...parameters: Parameter[]) => {
      const statement = this.#statements.get(sql) ?? connection.prepare(sql);
      this.#statements.set(sql, statement);
      return statement.all(...parameters) as Row[];
    };
  }

  #open(): Connection {
    fs.mkdirSync(path.dirname(this.#file), { recursive: true, mode: 0o700 });
    const connection = openSqlite(this.#file);
    try {
      connection.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
      transaction(connection, () => this.#migrate(connection));
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  #migrate(connection: Connection): void {
    const { user_version: version } = connection.prepare('PRAGMA user_version').get() as {
      user_version: number;
    };
    if (version > MIGRATIONS.length)
      throw new StoreError(`The store ${this.#file} has format ${version}, from a later release`);
    if (version === MIGRATIONS.length) return;
    for (const migration of MIGRATIONS.slice(version)) connection.exec(migration);
    connection.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
  }
}

function transaction<T>(connection: Connection, work: () => T): T {
  connection.exec('BEGIN IMMEDIATE');
  try {
    const result = work();
    connection.exec('COMMIT');
    return result;
  } catch (error) {
    // SQLite rolls back by itself after some errors, such as a full disk.
    if (connection.isTransaction) connection.exec('ROLLBACK');
    throw error;
  }
}
