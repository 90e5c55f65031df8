import { type JavaException, toJavaException } from '../../../base/java-exception.js';
import { stringOf } from '../../../base/values.js';
import { wildcardList } from '../../../base/wildcard.js';
import { toBytes } from '../../../payload/conversions.js';
import { classOf, findClass, isInstance } from '../classes.js';
import { convert } from '../conversion.js';
import { compare, equals, hashCode } from '../equality.js';
import { classNotFound, nullPointer } from '../errors.js';
import { type ClassDeclaration, JavaClass, javaClass, type Methods } from '../java-class.js';
import { construct } from '../members.js';
import { toInstance, toStr } from '../parameters.js';
import { javaRegExp } from '../regex.js';
import { failureMethods } from './events.js';

export const toClass = (value: unknown): JavaClass => toInstance(value, JavaClass, 'java.lang.Class');
const nameOf = (type: unknown): string => (typeof type === 'string' ? type : toClass(type).name);
const causesOf = (error: Error): JavaException[] => toJavaException(error).causes;

export function stackTraceOf(error: Error): string {
  return causesOf(error).map(String).join('\nCaused by: ');
}

/** The pattern is a list of wildcards or a regular expression, and need not be valid as both. */
function fitsClassPattern(className: string, pattern: string): boolean {
  if (wildcardList(pattern)(className)) return true;
  try {
    return javaRegExp(pattern).test(className);
  } catch {
    return false;
  }
}

const throwable: Methods<Error> = {
  getMessage: (error) => error.message || null,
  getLocalizedMessage: (error) => error.message || null,
  getDetailedMessage: stackTraceOf,
  getVerboseMessage: stackTraceOf,
  getSummaryMessage: (error) => error.message,
  getCause: (error) => causesOf(error)[1],
  getCauseException: (error) => causesOf(error).at(-1),
  getRootCause: (error) => causesOf(error).at(-1),
  getStackTrace: () => [],
  ...failureMethods,
  causedBy: (error, type) => causesOf(error).some((cause) => isInstance(cause, nameOf(type))),
  causedExactlyBy: (error, type) => causesOf(error).some((cause) => cause.javaClassName === nameOf(type)),
  causeMatches: (error, pattern) =>
    causesOf(error).some((cause) => fitsClassPattern(cause.javaClassName, toStr(pattern))),
  toString: (error: Error) => toJavaException(error).toString(),
};

const classMethods: Methods<JavaClass> = {
  getName: (type) => type.name,
  getCanonicalName: (type) =>
    type.name === '[B' ? 'byte[]' : type.name.replace(/^\[L(.*);$/, '$1[]').replaceAll('$', '.'),
  getSimpleName: (type) => type.simpleName,
  isArray: (type) => type.name.startsWith('['),
  isInstance: (type, value) => isInstance(value, type),
  isAssignableFrom: (type, other) => toClass(other).isSubclassOf(type.name),
  cast: (type, value) => convert(value, type),
  newInstance: (type) => construct(type, []),
};

class PlainObject {
  toString(): string {
    return 'java.lang.Object';
  }
}

export const classes: ClassDeclaration[] = [
  javaClass<unknown>({
    name: 'java.lang.Object',
    isBean: true,
    construct: () => new PlainObject(),
    methods: { toString: stringOf, equals, hashCode, getClass: classOf },
  }),
  javaClass({
    name: 'java.lang.Class',
    methods: classMethods,
    staticsFor: (environment) => ({
      forName(name) {
        const found = findClass(toStr(name), environment);
        if (!found) throw classNotFound(toStr(name));
        return found;
      },
    }),
  }),
  javaClass({ name: 'java.lang.Throwable', isBean: true, methods: throwable }),
  javaClass<unknown>({ name: 'java.lang.Comparable', methods: { compareTo: compare } }),
  { name: 'java.lang.Iterable' },
  { name: 'java.io.Serializable' },
  javaClass<Uint8Array>({
    name: '[B',
    supertypes: ['java.io.Serializable'],
    convert: toBytes,
    methods: { clone: (bytes) => Buffer.from(bytes), size: (bytes) => bytes.length },
  }),
  {
    name: 'java.util.Objects',
    statics: {
      equals,
      hashCode,
      hash: (...values) => hashCode(values),
      isNull: (value) => value == null,
      nonNull: (value) => value != null,
      toString: (value: unknown, ifNull: unknown = 'null') => (value == null ? ifNull : stringOf(value)),
      requireNonNull(value, message = 'The value is null') {
        if (value == null) throw nullPointer(stringOf(message));
        return value;
      },
    },
  },
];
