import { JavaException, toJavaException } from '../../../base/java-exception.js';
import { andThen, attempt } from '../../../base/maybe-promise.js';
import { ScriptLimitError } from '../../scripts/script.js';
import { cannotCast } from '../runtime/dynamic.js';
import { after, type Code, constant, type Frame, Jump, runInOrder } from '../runtime/frame.js';
import { isCase } from '../runtime/operators.js';
import { perform, type Steps } from '../runtime/steps.js';
import { cast, initialValue, isInstance } from '../runtime/types.js';
import { display, isTrue, itemsOf, listOf } from '../runtime/values.js';
import { syntaxError } from '../syntax/faults.js';
import type { Statement, StatementKind, StatementOf, Variable } from '../syntax/tree.js';
import type { Scope } from './scope.js';

/** Declares a variable, and gives what makes a new cell for it. */
function declare(variable: Variable, scope: Scope): (value: unknown, frame: Frame) => unknown {
  const { slot, type } = scope.declare(variable);
  return (given, { cells }) => {
    const value = given === undefined ? initialValue(type) : type ? cast(given, type) : given;
    cells[slot] = { value };
    return value;
  };
}

function sequence(codes: readonly Code[]): Code {
  const [only] = codes;
  return only && codes.length === 1 ? only : (frame) => runInOrder(codes, frame);
}

function compileDeclaration({ variables, source }: StatementOf<'declaration'>, scope: Scope): Code {
  if (!source) {
    return sequence(
      variables.map((variable) => {
        const value = variable.value ? scope.expression(variable.value) : constant(undefined);
        return after(value, declare(variable, scope));
      }),
    );
  }
  const value = scope.expression(source);
  const creators = variables.map((variable) => declare(variable, scope));
  return after(value, (whole, frame) => {
    const items = listOf(whole);
    for (const [index, create] of creators.entries()) create(items[index], frame);
    return whole;
  });
}

const loopScope = (scope: Scope, label = 'break'): Scope => scope.allowing('break', 'continue', label);

/** What a loop gives if this outcome of its body ends it. Undefined if it goes on. */
function endOfLoop(outcome: unknown, label: string | undefined): Jump | null | undefined {
  if (!(outcome instanceof Jump)) return undefined;
  if (outcome.keyword === 'return' || (outcome.label !== undefined && outcome.label !== label))
    return outcome;
  return outcome.keyword === 'break' ? null : undefined;
}

function compileLoop(node: StatementOf<'loop'>, outer: Scope): Code {
  const scope = loopScope(outer, node.label);
  const optional = (statement?: Statement): Code => (statement ? scope.statement(statement) : constant(null));
  const start = optional(node.start);
  const test = node.test ? scope.expression(node.test) : constant(true);
  const step = optional(node.step);
  const body = scope.statement(node.body);
  function* loop(frame: Frame): Steps {
    yield start(frame);
    for (let isFirst = true; (isFirst && node.testsLast) || isTrue(yield test(frame)); isFirst = false) {
      const end = endOfLoop(yield body(frame), node.label);
      if (end !== undefined) return end;
      yield andThen(step(frame), () => frame.budget.step());
    }
    return null;
  }
  return (frame) => perform(loop(frame));
}

function compileForIn(node: StatementOf<'forIn'>, outer: Scope): Code {
  const items = outer.expression(node.items);
  const scope = loopScope(outer, node.label);
  const create = declare(node.variable, scope);
  const body = scope.statement(node.body);
  function* loop(frame: Frame): Steps {
    for (const item of itemsOf(yield items(frame))) {
      create(item ?? null, frame);
      const end = endOfLoop(yield body(frame), node.label);
      if (end !== undefined) return end;
      yield frame.budget.step();
    }
    return null;
  }
  return (frame) => perform(loop(frame));
}

function compileSwitch(node: StatementOf<'switch'>, outer: Scope): Code {
  const subject = outer.expression(node.subject);
  const scope = outer.allowing('break');
  const codes: Code[] = [];
  const cases = node.cases.map(({ test, body }) => {
    const start = codes.length;
    const inner = scope.inner();
    for (const statement of body) codes.push(inner.statement(statement));
    return { start, test: test && scope.expression(test) };
  });
  function* choose(frame: Frame): Steps {
    const value = yield subject(frame);
    let chosen = cases.find(({ test }) => !test);
    for (const each of cases) {
      if (!each.test || !(yield isCase(yield each.test(frame), value))) continue;
      chosen = each;
      break;
    }
    // The value before a `break` is that of the switch, which may be the last statement of a method.
    let last: unknown = null;
    for (const code of codes.slice(chosen?.start ?? codes.length)) {
      const outcome = yield code(frame);
      if (outcome instanceof Jump) return outcome.keyword === 'break' && !outcome.label ? last : outcome;
      last = outcome;
    }
    return last;
  }
  return (frame) => perform(choose(frame));
}

function compileTry(node: StatementOf<'try'>, scope: Scope): Code {
  const body = scope.statement(node.body);
  const catches = node.catches.map(({ types, name, body: handler }) => {
    const inner = scope.inner();
    const classes = types.map((type) => scope.unit.classes.resolve(type));
    const matches = (error: JavaException): boolean =>
      types.length === 0
        ? error.isInstanceOf('java.lang.Exception')
        : classes.some((type) => type && isInstance(error, type));
    return {
      matches,
      create: declare({ name, offset: handler.offset }, inner),
      handler: inner.statement(handler),
    };
  });
  const guarded: Code = (frame) =>
    attempt(
      () => body(frame),
      (thrown) => {
        const error = toJavaException(thrown);
        const found =
          error instanceof ScriptLimitError ? undefined : catches.find(({ matches }) => matches(error));
        if (!found) throw error;
        found.create(error, frame);
        return found.handler(frame);
      },
    );
  return node.cleanup ? withCleanup(guarded, scope.statement(node.cleanup)) : guarded;
}

function withCleanup(guarded: Code, cleanup: Code): Code {
  function* run(frame: Frame): Steps {
    let outcome: unknown;
    let failure: JavaException | undefined;
    try {
      outcome = yield guarded(frame);
    } catch (error) {
      failure = toJavaException(error);
    }
    const { offset } = frame;
    const last = yield cleanup(frame);
    if (last instanceof Jump) return last;
    frame.offset = offset;
    if (failure) throw failure;
    return outcome;
  }
  return (frame) => perform(run(frame));
}

function compileAssert({ test, message, text }: StatementOf<'assert'>, scope: Scope): Code {
  const fail = after(message ? scope.expression(message) : constant(undefined), (reason) => {
    const description = reason === undefined ? `assert ${text}` : `${display(reason)}. Expression: ${text}`;
    throw new JavaException('java.lang.AssertionError', description);
  });
  return after(scope.expression(test), (value, frame) => (isTrue(value) ? null : fail(frame)));
}

const COMPILERS: { readonly [Kind in StatementKind]: (node: StatementOf<Kind>, scope: Scope) => Code } = {
  expression: ({ expression }, scope) => scope.expression(expression),
  declaration: compileDeclaration,
  block({ body }, outer) {
    const scope = outer.inner();
    return sequence(body.map((statement) => scope.statement(statement)));
  },
  if(node, scope) {
    const test = scope.expression(node.test);
    const whenTrue = scope.statement(node.whenTrue);
    const whenFalse = node.whenFalse ? scope.statement(node.whenFalse) : constant(null);
    return after(test, (value, frame) => (isTrue(value) ? whenTrue(frame) : whenFalse(frame)));
  },
  loop: compileLoop,
  forIn: compileForIn,
  switch: compileSwitch,
  try: compileTry,
  jump({ keyword, label, offset }, scope) {
    if (scope.place.jumps?.includes(label ?? keyword)) return constant(new Jump(keyword, label));
    throw syntaxError(
      label ? `No loop has the label ${label}` : `"${keyword}" must stand inside a loop`,
      offset,
    );
  },
  return: ({ value }, scope) =>
    after(
      value ? scope.expression(value) : constant(null),
      (result) => new Jump('return', undefined, result),
    ),
  throw: ({ value }, scope) =>
    after(scope.expression(value), (thrown) => {
      throw thrown instanceof Error ? thrown : cannotCast(thrown, 'java.lang.Throwable');
    }),
  assert: compileAssert,
};

export function compileStatement<Kind extends StatementKind>(node: StatementOf<Kind>, scope: Scope): Code {
  const code = COMPILERS[node.kind as Kind](node, scope);
  if (node.kind === 'block') return code;
  const { offset } = node;
  return (frame) => {
    frame.offset = offset;
    return code(frame);
  };
}
