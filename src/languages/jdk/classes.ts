import { createRequire } from 'node:module';
import { declareExceptions, isExceptionSubclass, isKnownException } from '../../base/exception-hierarchy.js';
import { JavaException } from '../../base/java-exception.js';
import { isPlainObject, javaClassName, stringOf } from '../../base/values.js';
import type { LanguageEnvironment } from '../context.js';
import { type ClassDeclaration, JavaClass } from './java-class.js';
import { groupOf } from './library/catalog.js';
import { PortedClass } from './ported-class.js';

// Evaluation is synchronous, and only a value tells which group it needs. So groups load by `require`.
const require = createRequire(import.meta.url);

declareExceptions({
  'java.lang.Exception': ['java.lang.NoSuchFieldException', 'java.security.NoSuchAlgorithmException'],
  'java.lang.RuntimeException': [
    'java.time.DateTimeException',
    'java.util.ConcurrentModificationException',
    'org.mule.mvel2.PropertyAccessException',
  ],
  'java.time.DateTimeException': ['java.time.format.DateTimeParseException'],
  'java.lang.IllegalArgumentException': [
    'java.util.IllegalFormatException',
    'java.nio.charset.UnsupportedCharsetException',
  ],
  'java.io.IOException': ['java.io.EOFException'],
});

const declared = new Map<string, JavaClass>();
const undeclared = new Map<string, JavaClass>();

/** Adds a class for all applications. Call it when your module loads. */
export function declareClass<T>(declaration: ClassDeclaration<T>): void {
  declared.set(declaration.name, new JavaClass(declaration, classNamed));
}

function declaredClass(name: string): JavaClass | undefined {
  const known = declared.get(name);
  if (known) return known;
  const group = groupOf(name);
  if (group === undefined) return undefined;
  const { classes } = require(`./library/${group}.js`) as { classes: readonly ClassDeclaration[] };
  for (const declaration of classes) if (!declared.has(declaration.name)) declareClass(declaration);
  return declared.get(name);
}

/** Libraries have more exceptions than are declared, and a strategy may ask about any of them. */
function isLibraryException(name: string): boolean {
  return (
    isKnownException(name) ||
    /^(?:javax?|org\.mule|org\.apache|org\.springframework|org\.xml)\.[\w.]*Exception$/.test(name)
  );
}

function exceptionClass(name: string): ClassDeclaration {
  const construct = (...parameters: unknown[]): JavaException => {
    const cause = parameters.find((parameter) => parameter instanceof Error);
    const message = parameters.find((parameter) => typeof parameter === 'string') ?? cause ?? '';
    return new JavaException(name, stringOf(message), { cause });
  };
  return { name, supertypes: ['java.lang.Throwable'], isBean: true, construct };
}

/** The class of this name. One that nobody declared has no members but those of its instances. */
export function classNamed(name: string): JavaClass {
  let found = declaredClass(name) ?? undeclared.get(name);
  if (!found) {
    found = new JavaClass(
      isLibraryException(name) ? exceptionClass(name) : { name, isBean: true },
      classNamed,
    );
    undeclared.set(name, found);
  }
  return found;
}

export function isDeclared(type: JavaClass): boolean {
  return type.name !== 'java.lang.Object' && declared.has(type.name);
}

/**
 * A class by its full name: the application's own, or a built-in one. This runs none of the user's code. Pass
 * false for `isCertain` when the package is a guess from a list of imports.
 */
export function findClass(
  name: string,
  environment: LanguageEnvironment,
  isCertain = true,
): JavaClass | undefined {
  if (!name.startsWith('java.') && environment.hasClass(name))
    return new PortedClass(name, environment, classNamed);
  const found = declaredClass(name);
  if (!found) return (isCertain ? isLibraryException : isKnownException)(name) ? classNamed(name) : undefined;
  const { statics, staticsFor } = found.declaration;
  if (!staticsFor) return found;
  return new JavaClass(
    { ...found.declaration, statics: { ...statics, ...staticsFor(environment) } },
    classNamed,
  );
}

export function classOf(value: unknown): JavaClass {
  return classNamed(javaClassName(value));
}

/** The class that a value belongs to by its JavaScript type, whatever name it gives itself. */
export function baseClassOf(value: unknown): JavaClass {
  if (Array.isArray(value)) return classNamed('java.util.List');
  if (value instanceof Map || isMapLike(value)) return classNamed('java.util.Map');
  if (value instanceof Set) return classNamed('java.util.Set');
  if (value instanceof Date) return classNamed('java.util.Date');
  return classNamed(value instanceof Error ? 'java.lang.Throwable' : 'java.lang.Object');
}

/** A plain object that claims no class. */
export function isMapLike(value: unknown): value is Record<string, unknown> {
  return isPlainObject(value) && typeof value.javaClassName !== 'string';
}

export function isInstance(value: unknown, type: JavaClass | string): boolean {
  if (value == null) return false;
  if (type instanceof PortedClass && type.hasInstance(value)) return true;
  const name = typeof type === 'string' ? type : type.name;
  const own = classOf(value);
  if (own.isSubclassOf(name)) return true;
  if (value instanceof Error && isExceptionSubclass(own.name, name)) return true;
  return !own.name.startsWith('[') && (baseClassOf(value).isSubclassOf(name) || inheritsName(value, name));
}

/** Each class of the user's has its name on its prototype. */
function inheritsName(value: unknown, name: string): boolean {
  if (typeof value !== 'object') return false;
  for (let link: unknown = Object.getPrototypeOf(value); link; link = Object.getPrototypeOf(link)) {
    if (Object.getOwnPropertyDescriptor(link, 'javaClassName')?.value === name) return true;
  }
  return false;
}
