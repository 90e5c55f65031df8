import { declareExceptions } from '../../../base/exception-hierarchy.js';
import { JavaException } from '../../../base/java-exception.js';
import { javaClassName } from '../../../base/values.js';
import { JavaClass } from '../../jdk/index.js';
import type { Budget } from './budget.js';

/* An object answers for its own members through these. They are symbols, so no name in a script can reach them. */
export const INVOKE: unique symbol = Symbol('invoke');
export const GET: unique symbol = Symbol('get');
export const SET: unique symbol = Symbol('set');
/** What answers when nothing else does: `methodMissing`. */
export const INVOKE_MISSING: unique symbol = Symbol('invoke missing');

/** Each gives undefined if there is no such member, and may give a promise. */
export interface Dynamic {
  [INVOKE]?(name: string, values: readonly unknown[], budget?: Budget): unknown;
  [INVOKE_MISSING]?(name: string, values: readonly unknown[], budget?: Budget): unknown;
  [GET]?(name: string, budget?: Budget): unknown;
  [SET]?(name: string, value: unknown, budget?: Budget): unknown;
}

/** A builder takes any other method as the name of what it builds. */
export const NOT_BUILT: ReadonlySet<string> = new Set(
  'asBoolean asType getClass toString with print println printf'.split(' '),
);

export function dynamic(value: unknown): Dynamic | undefined {
  return typeof value === 'object' && value !== null ? value : undefined;
}

declareExceptions({
  'java.lang.RuntimeException': ['groovy.lang.GroovyRuntimeException', 'groovy.json.JsonException'],
  'java.lang.ClassCastException': ['org.codehaus.groovy.runtime.typehandling.GroovyCastException'],
  'groovy.lang.GroovyRuntimeException': [
    'groovy.lang.MissingMethodException',
    'groovy.lang.MissingPropertyException',
  ],
  'groovy.lang.MissingPropertyException': ['groovy.lang.ReadOnlyPropertyException'],
});

const nameOf = (target: unknown): string =>
  target instanceof JavaClass ? target.name : javaClassName(target);

export const typesOf = (values: readonly unknown[]): string =>
  values.map((value) => (value === null ? 'null' : javaClassName(value))).join(', ');

export function groovyError(message: string): JavaException {
  return new JavaException('groovy.lang.GroovyRuntimeException', message);
}

/** Unlike Groovy's, the message leaves out the values, which may be secret. */
export function missingMethod(target: unknown, name: string, values: readonly unknown[]): JavaException {
  const message = `No signature of method: ${nameOf(target)}.${name}() is applicable for argument types: (${typesOf(values)})`;
  return new JavaException('groovy.lang.MissingMethodException', message);
}

export function missingProperty(target: unknown, name: string): JavaException {
  const message = `No such property: ${name} for class: ${nameOf(target)}`;
  return new JavaException('groovy.lang.MissingPropertyException', message);
}

export function cannotCast(value: unknown, className: string): JavaException {
  const message = `Cannot cast object with class '${typesOf([value])}' to class '${className}'`;
  return new JavaException('org.codehaus.groovy.runtime.typehandling.GroovyCastException', message);
}
