import { JavaException } from '../../base/java-exception.js';

/** Keys of objects and indexes of arrays. */
export type JsonPath = readonly (string | number)[];

const STEP = /\/|\[\s*(\d+)\s*\]|'(.*?)'(?=$|[/[])|([^/['][^/[]*)/gsy;

/** Reads a path such as `items[1]/sku`. A key that holds `/` or `[` goes in single quotes. */
export function parseJsonPath(text: string): JsonPath {
  const path: (string | number)[] = [];
  let length = 0;
  for (const [step, index, quoted, plain] of text.matchAll(STEP)) {
    length += step.length;
    if (step !== '/') path.push(quoted ?? plain ?? Number(index));
  }
  if (length === text.length) return path;
  const message = `The JSON path "${text}" cannot be read at character ${length + 1}`;
  throw new JavaException('java.lang.IllegalArgumentException', message);
}

/** Undefined if there is no such member. */
export function memberOf(value: unknown, step: string | number): unknown {
  if (typeof step === 'number') return Array.isArray(value) ? value[step] : undefined;
  return value instanceof Map ? value.get(step) : undefined;
}

/** Undefined if the path leads nowhere. */
export function followJsonPath(value: unknown, path: JsonPath): unknown {
  return path.reduce(memberOf, value);
}
