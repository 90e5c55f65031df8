import type { PropertyMap } from '../../../base/property-map.js';
import { type BuildContext, type Event, ensuring, type MaybePromise } from '../../../sdk/index.js';

export type Store = (event: Event, value: unknown) => MaybePromise<unknown>;

const CARRIER = '__httpReply';

const SCOPES: Readonly<Record<string, (event: Event) => PropertyMap>> = {
  invocation: (event) => event.variables,
  session: (event) => event.session,
  outbound: (event) => event.message.outbound,
};

/** Compiles a place to put a value: anything that MEL can assign to, or an older `variable:` or `header:`. */
export async function compileTarget(text: string, context: BuildContext): Promise<Store> {
  const place = text.trim().replace(/^#\[(.*)\]$/s, '$1');
  const [, evaluator, scope, name] =
    /^(variable|header):(?:(invocation|session|outbound):)?(.+)$/is.exec(place) ?? [];
  const scopeOf = SCOPES[scope?.toLowerCase() ?? (evaluator === 'header' ? 'outbound' : 'invocation')];
  if (name !== undefined && scopeOf) return (event, value) => scopeOf(event).set(name.trim(), value);
  const assign = await context.compileBare(`#[${place} = flowVars['${CARRIER}']]`);
  return (event, value) => {
    event.variables.set(CARRIER, value);
    return ensuring(
      () => assign(event),
      () => event.variables.delete(CARRIER),
    );
  };
}
