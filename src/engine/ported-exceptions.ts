import { declareExceptions, isExceptionSubclass, isKnownException } from '../base/exception-hierarchy.js';
import type { JavaException } from '../base/java-exception.js';

/** The Java names of the user's classes that `value` descends from, the nearest first. */
function portedLineage(value: object): string[] {
  const names: string[] = [];
  for (let link = Reflect.getPrototypeOf(value); link; link = Reflect.getPrototypeOf(link)) {
    const name: unknown = Object.getOwnPropertyDescriptor(link, 'javaClassName')?.value;
    if (typeof name === 'string') names.push(name);
  }
  return names;
}

/**
 * A class of the user's that extends `JavaException` gives `super` the name of its Java superclass. From here on, the
 * exception goes by its own class's name.
 */
export function nameByClass(exception: JavaException): void {
  const lineage = portedLineage(exception);
  const [own] = lineage;
  const eldest = lineage.at(-1);
  const given = exception.javaClassName;
  if (own === undefined || eldest === undefined || given === own) return;
  if (!isKnownException(eldest) && !isExceptionSubclass(given, eldest))
    declareExceptions({ [given]: [eldest] });
  Object.defineProperty(exception, 'javaClassName', { value: own });
}
