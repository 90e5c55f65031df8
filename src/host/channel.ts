import type { Socket } from 'node:net';
import { messageOf } from '../base/errors.js';
import { type Deferred, deferred, type MaybePromise } from '../base/maybe-promise.js';

type Calls<T> = { [Name in keyof T]: (argument: never, socket?: Socket) => unknown };

export type Handlers<T extends Calls<T>> = {
  [Name in keyof T]: (...parameters: Parameters<T[Name]>) => MaybePromise<ReturnType<T[Name]>>;
};

type Envelope =
  | { readonly esb: 'call'; readonly id: number; readonly name: string; readonly argument: unknown }
  | { readonly esb: 'reply'; readonly id: number; readonly value?: unknown; readonly error?: string };

/** Either end of Node's IPC: a `ChildProcess`, or `process` in the child. */
export interface Wire {
  send(
    message: object,
    socket: Socket | undefined,
    options: { keepOpen: boolean },
    done: (error: Error | null) => void,
  ): unknown;
  on(event: 'message', listener: (message: unknown, socket: unknown) => void): unknown;
}

/** Calls with replies, in both directions and in order. */
export class Channel<Remote extends Calls<Remote>, Local extends Calls<Local>> {
  readonly #wire: Wire;
  readonly #pending = new Map<number, Deferred<unknown>>();
  #lastId = 0;
  #closedBy: Error | undefined;

  constructor(wire: Wire, handlers: Handlers<Local>) {
    this.#wire = wire;
    wire.on('message', (message, socket) => {
      const envelope = message as Envelope | null;
      if (envelope?.esb === 'call') void this.#answer(envelope.id, () => invoke(handlers, envelope, socket));
      else if (envelope?.esb === 'reply') this.#settle(envelope);
    });
  }

  /** A socket stays open on this side, so that it can go elsewhere if the call fails. */
  call<Name extends keyof Remote & string>(
    name: Name,
    ...[argument, socket]: Parameters<Remote[Name]>
  ): Promise<ReturnType<Remote[Name]>> {
    if (this.#closedBy) return Promise.reject(this.#closedBy);
    const id = ++this.#lastId;
    const reply = deferred<unknown>();
    this.#pending.set(id, reply);
    this.#send({ esb: 'call', id, name, argument }, socket);
    return reply.promise as Promise<ReturnType<Remote[Name]>>;
  }

  /** A call whose outcome does not matter, because the other side's death settles the question too. */
  tell<Name extends keyof Remote & string>(name: Name, ...parameters: Parameters<Remote[Name]>): void {
    this.call(name, ...parameters).catch(() => undefined);
  }

  /** Fails the calls that are waiting, and all later ones. */
  close(reason: Error): void {
    this.#closedBy ??= reason;
    for (const reply of this.#pending.values()) reply.reject(reason);
    this.#pending.clear();
  }

  async #answer(id: number, work: () => unknown): Promise<void> {
    try {
      this.#send({ esb: 'reply', id, value: await work() });
    } catch (error) {
      this.#send({ esb: 'reply', id, error: messageOf(error) });
    }
  }

  #settle({ id, value, error }: { id: number; value?: unknown; error?: string }): void {
    const reply = this.#pending.get(id);
    this.#pending.delete(id);
    if (error === undefined) reply?.resolve(value);
    else reply?.reject(new Error(error));
  }

  /** A write fails only when the other side is gone, and its owner then calls `close` with the real reason. */
  #send(envelope: Envelope, socket?: Socket): void {
    this.#wire.send(envelope, socket, { keepOpen: true }, () => undefined);
  }
}

function invoke(
  handlers: object,
  { name, argument }: { name: string; argument: unknown },
  socket: unknown,
): unknown {
  const handler = Reflect.get(handlers, name) as (argument: unknown, socket: unknown) => unknown;
  return handler.call(handlers, argument, socket);
}
