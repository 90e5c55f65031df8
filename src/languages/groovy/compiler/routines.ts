import { arrayClassOf } from '../../jdk/index.js';
import { type Code, constant } from '../runtime/frame.js';
import { Routine, type RoutineParameter } from '../runtime/routine.js';
import type { Expression, ExpressionOf, Method, Parameter } from '../syntax/tree.js';
import type { Scope } from './scope.js';

function compileParameters(parameters: readonly Parameter[], scope: Scope): RoutineParameter[] {
  return parameters.map((parameter, index) => {
    const fallback = parameter.value && scope.expression(parameter.value);
    const { slot, type } = scope.declare(
      parameter.isVariadic ? { ...parameter, type: undefined } : parameter,
    );
    if (!parameter.isVariadic) {
      const isLastArray = index === parameters.length - 1 && parameter.type?.dimensions === 1;
      return { slot, type, fallback, isVariadic: isLastArray };
    }
    const component = parameter.type && scope.unit.classes.resolve(parameter.type);
    return {
      slot,
      isVariadic: true,
      type: component && { type: arrayClassOf(component), isPrimitive: false },
    };
  });
}

export function compileMethod({ parameters, body, returns }: Method, outer: Scope): Routine {
  const scope = outer.inner();
  const { classes, locate } = scope.unit;
  const returnType = returns?.name === 'void' ? 'void' : returns && classes.declared(returns);
  return new Routine(compileParameters(parameters, scope), scope.statement(body), locate, returnType);
}

export function addMethod(table: Map<string, Routine[]>, method: Method, scope: Scope): void {
  table.set(method.name, [...(table.get(method.name) ?? []), compileMethod(method, scope)]);
}

/** For the initial value of a field. */
export function compileValue(expression: Expression, scope: Scope): Routine {
  return new Routine(
    [],
    scope.statement({ kind: 'expression', expression, offset: expression.offset }),
    scope.unit.locate,
  );
}

export function compileClosure({ parameters, body, offset }: ExpressionOf<'closure'>, outer: Scope): Code {
  const scope = outer.inner({ isInClosure: true, jumps: [] });
  const compiled = parameters
    ? compileParameters(parameters, scope)
    : [{ slot: scope.declare({ name: 'it', offset }).slot, fallback: constant(null) }];
  const routine = new Routine(compiled, scope.statement(body), scope.unit.locate);
  return (frame) => routine.enclose(frame);
}
