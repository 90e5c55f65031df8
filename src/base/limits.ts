const MB = 1024 * 1024;

/** Bounds on what an application's messages may cost. The server's settings override them. */
export interface Limits {
  /** A body past this many bytes is kept in a temporary file. */
  readonly bodyInMemory: number;
  /** A body that arrives over the network may have this many bytes. */
  readonly bodySize: number;
  /** How many messages an in-memory queue holds before it slows its sender. */
  readonly queueLength: number;
  /** How many messages an application's failed-message store holds. */
  readonly failedMessages: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyInMemory: MB,
  bodySize: 4096 * MB,
  queueLength: 1000,
  failedMessages: 10_000,
};
