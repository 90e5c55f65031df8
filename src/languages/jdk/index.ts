/*
 * Java's object model, for the languages and for modules that handle Java-like values.
 *
 * Values are those of `base/values.ts`. An object that no declaration covers is a bean: `x.foo`, `x.getFoo()` and
 * `x.method()` reach its public members, and nothing reaches JavaScript's own. To give a class a constructor, static
 * members, supertypes or a closed set of methods, call `declareClass` when your module loads.
 *
 * Whatever calls a getter or a method may give a promise. Every failure is a `JavaException`.
 */

export * as arithmetic from './arithmetic.js';
export { classNamed, classOf, declareClass, findClass, isInstance } from './classes.js';
export { arrayClassOf, boxedName, convert } from './conversion.js';
export { type DateFormatOptions, formatDate, parseDate } from './dates.js';
export { enumClass } from './enums.js';
export { compare, compareNumbers, equals, hashCode, keyIn } from './equality.js';
export * from './errors.js';
export { arrayOf, entriesOf, iterate, JavaIterator, MapEntry, toList, toMap } from './iteration.js';
export { type ClassDeclaration, JavaClass, type Methods, type StaticMethods } from './java-class.js';
export {
  callMethod,
  construct,
  findMethod,
  findProperty,
  getIndex,
  getProperty,
  setIndex,
  setProperty,
} from './members.js';
export * from './parameters.js';
export { expandReplacement, javaRegExp, PATTERN_FLAGS, replaceMatches, splitAround } from './regex.js';
