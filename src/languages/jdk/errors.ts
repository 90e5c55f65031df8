import { JavaException } from '../../base/java-exception.js';
import { javaClassName } from '../../base/values.js';

const named =
  (className: string) =>
  (message: string): JavaException =>
    new JavaException(className, message);

export const arithmeticError = named('java.lang.ArithmeticException');
export const illegalArgument = named('java.lang.IllegalArgumentException');
export const illegalState = named('java.lang.IllegalStateException');
export const noSuchElement = named('java.util.NoSuchElementException');
export const noSuchMethod = named('java.lang.NoSuchMethodException');
export const nullPointer = named('java.lang.NullPointerException');
export const unsupportedOperation = named('java.lang.UnsupportedOperationException');

export function classNotFound(className: string): JavaException {
  return new JavaException('java.lang.ClassNotFoundException', className);
}

export function badNumber(text: string): JavaException {
  return new JavaException('java.lang.NumberFormatException', `For input string: "${text}"`);
}

export function cannotConvert(value: unknown, className: string): JavaException {
  if (value === undefined) return illegalArgument(`An argument of type ${className} is missing`);
  if (value === null) return nullPointer(`A ${className} is needed, and the value is null`);
  return new JavaException(
    'java.lang.ClassCastException',
    `${javaClassName(value)} cannot be cast to ${className}`,
  );
}

/** Gives the index back if it is below `length`. */
export function checkedIndex(index: number, length: number, kind: '' | 'String' | 'Array' = ''): number {
  if (index >= 0 && index < length) return index;
  throw new JavaException(
    `java.lang.${kind}IndexOutOfBoundsException`,
    `Index ${index} out of bounds for length ${length}`,
  );
}

export function checkRange(
  begin: number,
  end: number,
  length: number,
  kind: '' | 'String' | 'Array' = '',
): void {
  if (begin >= 0 && begin <= end && end <= length) return;
  throw new JavaException(
    `java.lang.${kind}IndexOutOfBoundsException`,
    `begin ${begin}, end ${end}, length ${length}`,
  );
}

const MAX_ITEMS = 10_000_000;

/** Gives the count back, unless a collection of that size would endanger the host's memory. */
export function checkedSize(count: number): number {
  if (count >= 0 && count <= MAX_ITEMS) return count;
  throw illegalArgument(
    `A list or array must have 0 to ${MAX_ITEMS} items, and this one would have ${count}`,
  );
}
