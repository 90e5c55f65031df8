import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import type { LanguageEnvironment, LanguageEvent } from '../context.js';
import { CONTEXT, ContextObject, FLOW, LOG, lookUp, REGISTRY, type ScriptHost } from './context-objects.js';
import { attachScopes } from './message-scopes.js';
import type { Bindings, Script } from './script.js';

/** Those that few scripts use are made when they are asked for. */
const ON_DEMAND = new Map<string, (context: ContextObject) => unknown>([
  ['log', (context) => context.as(LOG)],
  ['muleContext', (context) => context],
  ['registry', (context) => context.as(REGISTRY)],
  ['flowConstruct', (context) => context.as(FLOW)],
  ['service', (context) => context.as(FLOW)],
  ['id', ({ event }) => event.message.id],
  ['eventContext', ({ host }) => host?.eventContext],
]);

class EventBindings implements Bindings {
  readonly #values: Map<string, unknown>;
  readonly #context: ContextObject;

  constructor(context: ContextObject, properties: Iterable<readonly [string, unknown]>) {
    const { message, variables, session } = context.event;
    this.#context = context;
    // Of two with one name, the later wins.
    this.#values = new Map<string, unknown>([...properties, ['result', null], ...session, ...variables])
      .set('message', message)
      .set('payload', message.payload)
      .set('src', message.payload)
      .set('originalPayload', message.payload)
      .set('flowVars', variables)
      .set('sessionVars', session)
      .set('exception', message.exception ?? null);
  }

  get(name: string): unknown {
    if (this.#values.has(name)) return this.#values.get(name);
    return ON_DEMAND.get(name)?.(this.#context) ?? lookUp(this.#context, name);
  }

  assigned(name: string): unknown {
    return this.#values.get(name);
  }

  set(name: string, value: unknown): void {
    this.#values.set(name, value ?? null);
  }

  all(): Map<string, unknown> {
    return this.#values;
  }
}

export interface RunOptions {
  readonly properties?: Iterable<readonly [string, unknown]>;
  readonly host?: ScriptHost;
}

/** Runs a script with Mule's bindings. If it gives null, its variable `result` is the result. */
export function runScript(
  script: Script,
  event: LanguageEvent,
  environment: LanguageEnvironment,
  { properties = [], host }: RunOptions = {},
): MaybePromise<unknown> {
  attachScopes(event);
  const bindings = new EventBindings(new ContextObject(CONTEXT, environment, event, host), properties);
  return andThen(script(bindings), (result) => result ?? bindings.assigned('result'));
}
