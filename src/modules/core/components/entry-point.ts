import { JavaException } from '../../../sdk/index.js';

const LIFECYCLE_METHODS = ['initialise', 'start', 'stop', 'dispose'];
const OBJECT_METHODS = ['constructor', 'toString', 'equals', 'hashCode'];

export type Method = (...parameters: unknown[]) => unknown;

export function methodOf(instance: object, name: string): Method | undefined {
  const method: unknown = Reflect.get(instance, name);
  return typeof method === 'function' ? (method as Method) : undefined;
}

/** The methods that could take a message: not private by name, and not accessors or lifecycle methods. */
function publicMethods(instance: object): string[] {
  const names = new Set<string>();
  for (
    let owner: object | null = instance;
    owner && owner !== Object.prototype;
    owner = Reflect.getPrototypeOf(owner)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === 'function' && !name.startsWith('_')) names.add(name);
    }
  }
  const candidates = Array.from(names).filter(
    (name) => ![...LIFECYCLE_METHODS, ...OBJECT_METHODS].includes(name),
  );
  const withoutAccessors = candidates.filter((name) => !/^(get|set|is)[A-Z]/.test(name));
  return withoutAccessors.length > 0 ? withoutAccessors : candidates;
}

/** The name of the method that takes messages: `onCall`, or else the only public one. */
export function findEntryPoint(instance: object, className: string): string {
  if (methodOf(instance, 'onCall')) return 'onCall';
  const [only, ...others] = publicMethods(instance);
  if (only !== undefined && others.length === 0) return only;
  const found = only === undefined ? 'none' : [only, ...others].join(', ');
  throw new JavaException(
    'org.mule.model.resolvers.EntryPointNotFoundException',
    `${className} needs onCall or exactly one public method, and has ${found}. A name that starts with # or _ is private.`,
  );
}
