/*
 * JavaScript drops the arguments that a function does not name. For a method of the library, that would turn an
 * overload that it lacks into a wrong result, so each call is checked against what the function can take.
 */

type AnyFunction = (...parameters: never[]) => unknown;

const capacities = new WeakMap<AnyFunction, number>();

const TOKEN = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\.\.\.|=>|[^\s]/g;

/** `length` stops at the first parameter that has a default, so this reads the function's own text. */
function countParameters(source: string): number {
  let [depth, count, isInParameter] = [0, 0, false];
  for (const [token] of source.matchAll(TOKEN)) {
    if (depth === 0 && token === '=>') return 1;
    if (depth === 1 && token === ')') break;
    if (depth === 1 && token === '...') return Number.POSITIVE_INFINITY;
    if (depth === 1) {
      if (!isInParameter) count++;
      isInParameter = token !== ',';
    }
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
  }
  return count;
}

/** The most arguments that a function makes use of. */
export function capacityOf(method: AnyFunction): number {
  let capacity = capacities.get(method);
  if (capacity === undefined) {
    capacity = Math.max(countParameters(Function.prototype.toString.call(method)), method.length);
    capacities.set(method, capacity);
  }
  return capacity;
}

export function takes(method: AnyFunction, count: number): boolean {
  return count <= method.length || count <= capacityOf(method);
}

/** Gives a wrapper, which passes all its arguments on, the capacity of what it wraps. */
export function withCapacityOf<F extends AnyFunction>(wrapped: AnyFunction, wrapper: F): F {
  capacities.set(wrapper, capacityOf(wrapped));
  return wrapper;
}
