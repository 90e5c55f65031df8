import type { PropertyMap } from '../../base/property-map.js';
import { stringOf } from '../../base/values.js';
import { wildcardList } from '../../base/wildcard.js';
import type { Evaluate, LanguageEvent } from '../context.js';
import { choose, type Evaluator, malformed, type Target } from './evaluator.js';
import { asListOf, asMapOf, type Entries, selectMatching, selectOne } from './selection.js';

export type PropertyScope = (event: LanguageEvent) => PropertyMap;

export const PROPERTY_SCOPES: Readonly<
  Record<'inbound' | 'outbound' | 'invocation' | 'session', PropertyScope>
> = {
  inbound: (event) => event.message.inbound,
  outbound: (event) => event.message.outbound,
  invocation: (event) => event.variables,
  session: (event) => event.session,
};

const { inbound, outbound, invocation } = PROPERTY_SCOPES;

/** Splits `SCOPE:name`. */
function scoped(item: string, fallback: PropertyScope): { scope: PropertyScope; name: string } {
  const colon = item.indexOf(':');
  if (colon < 0) return { scope: fallback, name: item };
  const scope = choose(new Map(Object.entries(PROPERTY_SCOPES)), item.slice(0, colon), 'a property scope');
  return { scope, name: item.slice(colon + 1) };
}

/** The scope of the first name is the default of the others. */
function selections(evaluator: string, source: string): Entries[] {
  const items = source.split(',');
  const fallback = scoped(items[0] ?? '', outbound).scope;
  return items.map((item) => {
    const { scope, name } = scoped(item, fallback);
    return selectMatching(evaluator, name, scope);
  });
}

/** Compiles `name=pattern` or `name!=pattern`, with an optional scope. A missing property reads as "null". */
export function propertyTest(
  source: string,
  fallback: PropertyScope,
  caseSensitive = true,
): (event: LanguageEvent) => boolean {
  const [, item, negation, pattern = ''] = /^([^=]+?)(!?)=(.*)$/s.exec(source) ?? [];
  if (item === undefined) throw malformed(`"${source}" is not of the form name=value or name!=value`);
  const { scope, name } = scoped(item, fallback);
  const [key, wanted, isNegated] = [name.trim(), pattern.trim(), negation === '!'];
  const matches = wildcardList(wanted, caseSensitive);
  return (event) => {
    const value = scope(event).get(key);
    if (value === undefined && isNegated) return wanted !== 'null';
    const text = stringOf(value);
    return (text === wanted || matches(text)) !== isNegated;
  };
}

function assigning(scope: PropertyScope, name: string): Target {
  if (scope === inbound) throw malformed('An inbound property cannot be set');
  if (name.trim() === '') throw malformed('A name is missing');
  return (event, value) => void scope(event).set(name.trim(), value);
}

/** In early Mule 3 a file's name was an outbound property too, and the patterns of that time name no scope. */
function defaultScopeOf(source: string): PropertyScope {
  const name = source.trim().replace(/\?$/, '');
  if (name !== 'originalFilename') return outbound;
  return (event) => (outbound(event).has(name) ? outbound(event) : inbound(event));
}

function readHeader(source: string): Evaluate {
  const { scope, name } = scoped(source, defaultScopeOf(source));
  if (name.includes('*')) throw malformed('"header" reads one property', 'Use "headers" for a wildcard.');
  return selectOne('header', name, scope);
}

export const header: Evaluator = {
  compile: readHeader,
  compileCondition: (source) => (source.includes('=') ? propertyTest(source, outbound) : readHeader(source)),
  compileTarget(source) {
    const { scope, name } = scoped(source, outbound);
    return assigning(scope, name);
  },
};

export const headers: Evaluator = { compile: (source) => asMapOf(selections('headers', source)) };

export const headersList: Evaluator = { compile: (source) => asListOf(selections('headers-list', source)) };

export const outboundHeaders: Evaluator = { compile: () => outbound };

const readVariable = (source: string): Evaluate => selectOne('variable', source, invocation);

export const variable: Evaluator = {
  compile: readVariable,
  compileCondition: (source) =>
    source.includes('=') ? propertyTest(`invocation:${source}`, invocation) : readVariable(source),
  compileTarget: (source) => assigning(invocation, source),
};
