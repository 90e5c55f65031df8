import { wildcardList } from '../../base/wildcard.js';
import type { Evaluate, LanguageEvent } from '../context.js';
import { malformed, missingValue } from './evaluator.js';

/** Named values of an event, such as its inbound properties. */
export type Scope = (event: LanguageEvent) => ReadonlyMap<unknown, unknown>;

export type Entries = (event: LanguageEvent) => [string, unknown][];

/** A question mark after a name makes it optional. */
function nameOf(item: string): { name: string; isOptional: boolean } {
  const name = item.trim().replace(/\s*\?$/, '');
  if (name === '') throw malformed('A name is missing');
  return { name, isOptional: item.trim().endsWith('?') };
}

/** Reads one name. It fails the message if the name is absent and not optional. */
export function selectOne(evaluator: string, item: string, scope: Scope): Evaluate {
  const { name, isOptional } = nameOf(item);
  return (event) => {
    const value = scope(event).get(name) ?? null;
    if (value === null && !isOptional) throw missingValue(evaluator, name);
    return value;
  };
}

/** Like `selectOne`, as a list of no entry or one. */
export function selectEntry(evaluator: string, item: string, scope: Scope): Entries {
  const { name } = nameOf(item);
  const read = selectOne(evaluator, item, scope);
  return (event) => {
    const value = read(event);
    return value === null ? [] : [[name, value]];
  };
}

/** Like `selectEntry`, and a `*` in the name stands for any characters. */
export function selectMatching(evaluator: string, item: string, scope: Scope): Entries {
  if (!item.includes('*')) return selectEntry(evaluator, item, scope);
  const matches = wildcardList(item, false);
  return (event) =>
    Array.from(scope(event), ([name, value]): [string, unknown] => [String(name), value]).filter(([name]) =>
      matches(name),
    );
}

export function asMapOf(selections: readonly Entries[]): Evaluate {
  return (event) => new Map(selections.flatMap((select) => select(event)));
}

export function asListOf(selections: readonly Entries[]): Evaluate {
  return (event) => selections.flatMap((select) => select(event)).map(([, value]) => value);
}
