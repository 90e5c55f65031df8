import { asMap, javaClassName } from '../../base/values.js';
import { illegalArgument } from '../jdk/index.js';
import { unless, type Verdict } from './violation.js';

interface Measure {
  readonly kind: 'String' | 'Collection' | 'Map' | 'Array';
  readonly size: number;
}

function measure(value: unknown): Measure {
  if (typeof value === 'string') return { kind: 'String', size: value.length };
  if (value instanceof Set) return { kind: 'Collection', size: value.size };
  if (Array.isArray(value) || value instanceof Uint8Array) {
    return { kind: javaClassName(value).startsWith('[') ? 'Array' : 'Collection', size: value.length };
  }
  const map = asMap(value);
  if (map) return { kind: 'Map', size: map.size };
  const found = value == null ? 'null' : `a ${javaClassName(value)}`;
  throw illegalArgument(`Only a String, Collection, Map or array has a size, and the value is ${found}`);
}

/** White space alone counts as no text. */
const measureContent = (value: unknown): Measure => measure(typeof value === 'string' ? value.trim() : value);

export function checkEmpty(value: unknown): Verdict {
  if (value == null) return undefined;
  const { kind, size } = measureContent(value);
  return unless(size === 0, `filled${kind}`);
}

export function checkNotEmpty(value: unknown): Verdict {
  if (value == null) return unless(false, 'isNull');
  const { kind, size } = measureContent(value);
  return unless(size > 0, `empty${kind}`);
}

export function checkSize(value: unknown, min: number, max = Number.POSITIVE_INFINITY): Verdict {
  const { size } = measure(value);
  return (
    unless(size >= min, 'tooShort', value, min, size) ?? unless(size <= max, 'tooLong', value, max, size)
  );
}
