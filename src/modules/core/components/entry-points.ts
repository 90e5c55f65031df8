import { javaClassName } from '../../../base/values.js';
import { isTextOrBytes } from '../../../payload/conversions.js';
import { fits, JavaException, methodOf, payloadTypes, signaturesOf } from '../../../sdk/index.js';

const NEVER_ENTRY_POINTS = new Set([
  'constructor',
  'toString',
  'equals',
  'hashCode',
  'clone',
  'onCall',
  'onNotification',
  'initialise',
  'afterPropertiesSet',
  'start',
  'stop',
  'dispose',
  'destroy',
]);
const CONTENT_TYPES = ['java.lang.String', 'byte[]', 'java.io.InputStream'];

/** A method that could take a message. */
export interface Candidate {
  readonly name: string;
  /** How many values it takes from the payload. */
  readonly count: number;
  /** Their classes, if it has a signature. */
  readonly types?: readonly string[];
}

function methodNames(instance: object): string[] {
  const names = new Set<string>();
  let owner: object | null = instance;
  for (; owner && owner !== Object.prototype; owner = Reflect.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === 'function') names.add(name);
    }
  }
  return Array.from(names);
}

export function candidateNamed(instance: object, name: string): Candidate | undefined {
  const method = methodOf(instance, name);
  if (!method) return undefined;
  const types = payloadTypes(signaturesOf(instance).get(name));
  return types ? { name, count: types.length, types } : { name, count: method.length };
}

function findCandidates(instance: object): Candidate[] {
  const all = methodNames(instance)
    .filter((name) => !name.startsWith('_') && !NEVER_ENTRY_POINTS.has(name) && !/^set[A-Z]/.test(name))
    .flatMap((name) => candidateNamed(instance, name) ?? []);
  const declared = all.filter(({ types }) => types);
  if (declared.length > 0) return declared;
  const withoutGetters = all.filter(({ name, count }) => count > 0 || !/^(get|is)[A-Z]/.test(name));
  return withoutGetters.length > 0 || methodOf(instance, 'onCall') ? withoutGetters : all;
}

const byClass = new WeakMap<object, Candidate[]>();

/** The methods with a signature or, if there are none, the public ones that are no accessors or lifecycle methods. */
export function candidatesOf(instance: object): Candidate[] {
  const known = byClass.get(instance.constructor) ?? findCandidates(instance);
  if (instance.constructor !== Object) byClass.set(instance.constructor, known);
  return known;
}

/** An `Object[]` is a list of arguments, and null is none. Any other payload is one argument. */
export function argumentsOf(payload: unknown): readonly unknown[] {
  if (Array.isArray(payload) && javaClassName(payload).startsWith('[L')) return payload;
  return payload === null ? [] : [payload];
}

/** The candidates that take the values best: by their declared classes, else by conversion, else by their number. */
export function bestFits(candidates: readonly Candidate[], values: readonly unknown[]): readonly Candidate[] {
  if (candidates.length < 2) return candidates;
  const counted = candidates.filter(({ count }) => count === values.length);
  const exact = counted.filter(({ types }) => types?.every((type, index) => fits(values[index], type)));
  const specific = exact.filter(({ types }) => !types?.includes('java.lang.Object'));
  const isContent = values.length === 1 && isTextOrBytes(values[0]);
  const byContent = (isContent ? CONTENT_TYPES : []).map((type) =>
    counted.filter(({ types }) => types?.[0] === type),
  );
  return [specific, exact, ...byContent, counted].find((found) => found.length > 0) ?? [];
}

export function noEntryPoint(instance: object, payload: unknown): JavaException {
  const methods = candidatesOf(instance).map(({ name }) => name);
  return new JavaException(
    'org.mule.model.resolvers.EntryPointNotFoundException',
    `No single method of ${javaClassName(instance)} takes a ${javaClassName(payload)}. ` +
      `Its public methods are: ${methods.join(', ') || 'none'}. A name that starts with # or _ is private, ` +
      'and "static signatures" tells methods apart by type.',
  );
}
