import { JavaException } from '../../base/java-exception.js';
import { andThen } from '../../base/maybe-promise.js';
import { isNumber } from '../../base/numbers.js';
import { cannotConvert } from '../jdk/errors.js';
import { iterate } from '../jdk/iteration.js';
import { toBoolean, toInt } from '../jdk/parameters.js';
import { after, type Code, type Frame, repeat } from './frame.js';
import type { Scope } from './scope.js';
import type { NodeOf } from './syntax.js';
import { converterTo } from './values.js';

export function compileBlock({ statements }: NodeOf<'block'>, scope: Scope): Code {
  const codes = statements.map((statement) => scope.compile(statement));
  const run = (frame: Frame, first: number, last: unknown): unknown => {
    let value = last;
    for (let index = first; index < codes.length && !frame.hasReturned; index++) {
      value = codes[index]?.(frame);
      if (value instanceof Promise) return value.then((settled) => run(frame, index + 1, settled));
    }
    return value;
  };
  return (frame) => run(frame, 0, null);
}

export function compileConditional(
  { condition, ifTrue, ifFalse }: NodeOf<'conditional'>,
  scope: Scope,
): Code {
  const [test, yes, no] = [
    scope.compile(condition),
    scope.compile(ifTrue),
    ifFalse && scope.compile(ifFalse),
  ];
  return after(test, (value, frame) => (toBoolean(value) ? yes(frame) : no ? no(frame) : null));
}

/** Runs `body` while `advance` gives true. The value is that of a `return`, if there was one. */
function loop(frame: Frame, advance: () => unknown, body: Code): unknown {
  let returned: unknown = null;
  const finish = (value: unknown): boolean => {
    if (frame.hasReturned) returned = value;
    return !frame.hasReturned;
  };
  const proceed = (goesOn: unknown): unknown => toBoolean(goesOn) && andThen(body(frame), finish);
  return andThen(
    repeat(frame, () => andThen(advance(), proceed)),
    () => returned,
  );
}

export function compileLoop(node: NodeOf<'loop'>, scope: Scope): Code {
  const [condition, body] = [scope.compile(node.condition), scope.compile(node.body)];
  const next = node.step ? after(scope.compile(node.step), (_value, frame) => condition(frame)) : condition;
  const first: Code = node.testsFirst ? condition : () => true;
  return (frame) => {
    let rounds = 0;
    return loop(frame, () => (rounds++ === 0 ? first : next)(frame), body);
  };
}

function* countTo(limit: number): Iterable<number> {
  for (let count = 1; count <= limit; count++) yield count;
}

/** A number counts from 1, and a String gives its characters. */
function itemsOf(source: unknown): Iterator<unknown> {
  const items = isNumber(source)
    ? countTo(toInt(source))
    : typeof source === 'string'
      ? source
      : iterate(source);
  if (items === undefined) throw cannotConvert(source, 'java.lang.Iterable');
  return items[Symbol.iterator]();
}

function eachItem(frame: Frame, source: unknown, bind: (item: unknown) => void, body: Code): unknown {
  const items = itemsOf(source);
  const advance = (): boolean => {
    const next = items.next();
    if (!next.done) bind(next.value ?? null);
    return !next.done;
  };
  return loop(frame, advance, body);
}

export function compileForeach({ name, type, source, body }: NodeOf<'foreach'>, scope: Scope): Code {
  const [converted, items, code] = [converterTo(type, scope), scope.compile(source), scope.compile(body)];
  return after(items, (value, frame) =>
    eachItem(frame, value, (item) => frame.declare(name, converted(item, frame)), code),
  );
}

export function compileProjection({ item, source, filter }: NodeOf<'projection'>, scope: Scope): Code {
  const project = scope.compile(item);
  const accepts: Code = filter ? scope.compile(filter) : () => true;
  return after(scope.compile(source), (items, outer) => {
    const results: unknown[] = [];
    const frame = outer.enter(outer);
    const bind = (current: unknown): void => {
      frame.subject = current;
      frame.declare('$', current);
    };
    const collect = after(project, (value) => results.push(value));
    const body = after(accepts, (isAccepted) => toBoolean(isAccepted) && collect(frame));
    return andThen(eachItem(frame, items, bind, body), () => results);
  });
}

export function compileWith({ subject, body }: NodeOf<'with'>, scope: Scope): Code {
  const code = scope.compile(body);
  return after(scope.compile(subject), (value, outer) => {
    const frame = outer.enter(outer);
    frame.subject = value;
    return andThen(code(frame), () => value);
  });
}

export function compileDeclaration({ name, type, value }: NodeOf<'declaration'>, scope: Scope): Code {
  const converted = converterTo(type, scope);
  return after(value ? scope.compile(value) : () => null, (given, frame) => {
    frame.declare(name, converted(given, frame));
    return frame.local(name);
  });
}

export function compileReturn({ value }: NodeOf<'return'>, scope: Scope): Code {
  return after(value ? scope.compile(value) : () => null, (result, frame) => {
    frame.hasReturned = true;
    return result;
  });
}

export function compileThrow({ value }: NodeOf<'throw'>, scope: Scope): Code {
  return after(scope.compile(value), (error) => {
    throw error instanceof Error ? error : cannotConvert(error, 'java.lang.Throwable');
  });
}

export function compileAssert({ condition }: NodeOf<'assert'>, scope: Scope): Code {
  return after(scope.compile(condition), (holds) => {
    if (!toBoolean(holds)) throw new JavaException('java.lang.AssertionError', 'An assertion failed');
    return true;
  });
}
