import type { PropertyMap } from '../../../base/property-map.js';
import { stringOf } from '../../../base/values.js';
import { matchesWildcard } from '../../../base/wildcard.js';
import { andThen, type Event, type Expression, type Processor } from '../../../sdk/index.js';

export type Scope<T = unknown> = (event: Event) => PropertyMap<T>;

/** Calls `act` with the name, unless an expression gave none. */
export function withName(name: Expression, act: (name: string, event: Event) => unknown): Processor {
  const { constant } = name;
  if (constant !== undefined) return (event) => act(constant, event);
  return (event) =>
    andThen(name(event), (result) => (result == null ? undefined : act(stringOf(result), event)));
}

/** Only a star that stands in the configuration is a wildcard. One that comes from a message is a name. */
function forEachNamed<T>(
  name: Expression,
  scope: Scope<T>,
  act: (name: string, event: Event) => void,
): Processor {
  const pattern = name.constant?.toLowerCase();
  if (!pattern?.includes('*')) return withName(name, act);
  return (event) => {
    const matching = Array.from(scope(event).keys()).filter((key) =>
      matchesWildcard(pattern, key.toLowerCase()),
    );
    for (const key of matching) act(key, event);
  };
}

export function removing<T>(name: Expression, scope: Scope<T>): Processor {
  return forEachNamed(name, scope, (key, event) => scope(event).delete(key));
}

export function copying<T>(name: Expression, from: Scope<T>, to: Scope<T>): Processor {
  return forEachNamed(name, from, (key, event) => {
    const source = from(event);
    if (source.has(key)) to(event).setTyped(key, source.get(key), source.typeOf(key));
  });
}
