import { double, isNumber } from '../../../base/numbers.js';
import { javaClassName, withClassName } from '../../../base/values.js';
import * as jdk from '../../jdk/index.js';
import { immediate } from '../../scripts/script.js';
import { Closure } from './closure.js';
import { cannotCast, dynamic, INVOKE } from './dynamic.js';
import { Range } from './range.js';
import { display, isCollection, isTrue, listOf, mapOf, newSet } from './values.js';

/** A type as a script declares it. */
export interface DeclaredType {
  readonly type: jdk.JavaClass;
  readonly isPrimitive: boolean;
}

const NUMBER_CLASS =
  /^java\.(?:lang\.(?:Integer|Long|Short|Byte|Double|Float|Number)|math\.Big(?:Decimal|Integer))$/;
const STRING = 'java.lang.String';
const CHARACTER = 'java.lang.Character';

export function isInstance(value: unknown, type: jdk.JavaClass): boolean {
  if (value === null) return type.name === 'org.mule.transport.NullPayload';
  if (value instanceof Range && jdk.isInstance([], type)) return true;
  if (type.name.startsWith('[L') && javaClassName(value).startsWith('[L')) {
    return type.name === '[Ljava.lang.Object;' || type.name === javaClassName(value);
  }
  if (jdk.isInstance(value, type)) return true;
  const ownClass = dynamic(value)?.[INVOKE] && scriptClassOf(value);
  return ownClass instanceof jdk.JavaClass && ownClass.isSubclassOf(type.name);
}

export const SCRIPT_CLASS: unique symbol = Symbol('class');

function scriptClassOf(value: unknown): unknown {
  return (value as { [SCRIPT_CLASS]?: unknown })[SCRIPT_CLASS];
}

/** How well a value suits a parameter: from 0, not at all, to 4, exactly. */
export function suitability(value: unknown, declared: DeclaredType | undefined): number {
  if (!declared || declared.type.name === 'java.lang.Object') return 2;
  const { type, isPrimitive } = declared;
  if (value === null) return isPrimitive ? 0 : 2;
  if (javaClassName(value) === type.name) return 4;
  if (isInstance(value, type)) return 3;
  if (NUMBER_CLASS.test(type.name)) return Number(isNumber(value));
  if (type.name === CHARACTER) return Number(typeof value === 'string' && value.length === 1);
  // The library has one class for several of Java's, so an object of another name may still be right.
  const isBasic =
    typeof value !== 'object' || isNumber(value) || type.name === STRING || SCRIPT_CLASS in value;
  return isBasic ? 0 : 1;
}

function toNumberOf(value: unknown, type: jdk.JavaClass): unknown {
  if (!isNumber(value)) throw cannotCast(value, type.name);
  return /Double|Float/.test(type.name) ? double(Number(value)) : jdk.convert(value, type);
}

function toArray(value: unknown, type: jdk.JavaClass): unknown {
  if (type.name === '[B') return jdk.convert(value, type);
  const component = jdk.classNamed(type.name.slice(2, -1));
  const items = listOf(value).map((item) => cast(item, { type: component, isPrimitive: false }));
  return withClassName(items, type.name);
}

function toCollection(value: Iterable<unknown>, type: jdk.JavaClass): unknown {
  if (type.name === 'java.util.Set') return newSet(value);
  if (type.name === 'java.util.SortedSet') return jdk.construct(jdk.classNamed('java.util.TreeSet'), [value]);
  if (type.name === 'java.util.Queue') return jdk.construct(jdk.classNamed('java.util.LinkedList'), [value]);
  if (type.name !== 'java.util.Stack' && !type.declaration.construct) return Array.from(value);
  return jdk.construct(type, [Array.from(value)]);
}

/** What `(Type) value` and an assignment to a typed variable do. */
export function cast(value: unknown, { type, isPrimitive }: DeclaredType): unknown {
  const { name } = type;
  if (name === 'java.lang.Boolean' && (isPrimitive || value !== null)) return isTrue(value);
  if (value === null && isPrimitive) throw cannotCast(value, name);
  if (value === null || (!(value instanceof Range) && isInstance(value, type))) return value;
  if (name === STRING || name === 'groovy.lang.GString') return display(value);
  const isCharacter = typeof value === 'string' && value.length === 1;
  if (NUMBER_CLASS.test(name)) return toNumberOf(isCharacter ? value.charCodeAt(0) : value, type);
  if (name === CHARACTER && isNumber(value)) return String.fromCharCode(jdk.toInt(value));
  if (name.startsWith('[')) return toArray(value, type);
  if (isCollection(value) && type.isSubclassOf('java.util.Collection')) return toCollection(value, type);
  if (mapOf(value) && type.isSubclassOf('java.util.Map') && type.declaration.construct)
    return jdk.construct(type, [value]);
  const made = dynamic(type)?.[INVOKE]?.('asInstance', [value]);
  if (made !== undefined) return made;
  if (suitability(value, { type, isPrimitive }) > 0) return value;
  throw cannotCast(value, name);
}

/** `value as Type`, which also parses text. */
export function coerce(value: unknown, declared: DeclaredType): unknown {
  const { type } = declared;
  if (value === null || value instanceof Closure || isInstance(value, type)) return cast(value, declared);
  const own = dynamic(value)?.[INVOKE]?.('asType', [type]);
  if (own !== undefined) return immediate(own);
  if (typeof value === 'string' && NUMBER_CLASS.test(type.name)) return parseNumberAs(value, type.name);
  if (typeof value === 'string' && type.declaration.convert && !type.isSubclassOf('java.util.Collection')) {
    return type.name === 'java.lang.Boolean' ? isTrue(value) : jdk.convert(value, type);
  }
  return cast(type.isSubclassOf('java.util.Collection') ? listOf(value) : value, declared);
}

export function parseNumberAs(text: string, className: string): unknown {
  const type = jdk.classNamed(className === 'java.lang.Number' ? 'java.math.BigDecimal' : className);
  return jdk.construct(type, [text.trim()]);
}

/** What a variable holds until it is assigned. */
export function initialValue(declared: DeclaredType | undefined): unknown {
  return declared?.isPrimitive ? cast(0, declared) : null;
}
