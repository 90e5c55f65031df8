import { toJavaException } from '../../base/java-exception.js';
import { andThen, attempt } from '../../base/maybe-promise.js';
import { type ScriptCompiler, scriptException } from '../scripts/script.js';
import { ClassNames } from './compiler/class-names.js';
import { declareClasses } from './compiler/classes.js';
import { compileExpression } from './compiler/expressions.js';
import { addMethod } from './compiler/routines.js';
import { Scope, type Unit } from './compiler/scope.js';
import { compileStatement } from './compiler/statements.js';
import { asPayload } from './library/index.js';
// After the library, whose additions to lists come first.
import './gdk/index.js';
import { origins, Routine } from './runtime/routine.js';
import { ScriptObject } from './runtime/script-object.js';
import { tooDeep } from './syntax/faults.js';
import { literal } from './syntax/operand-parser.js';
import { parse } from './syntax/parser.js';
import type { Program, Statement, Variable } from './syntax/tree.js';

/** A `@Field` is a variable of the binding that has its value before the script starts. */
function fieldAssignment({ name, type, value, offset }: Variable): Statement {
  const operand = value ?? literal(null, offset);
  return {
    kind: 'expression',
    offset,
    expression: {
      kind: 'assignment',
      operator: '',
      target: { kind: 'name', name, offset },
      value: type && value ? { kind: 'cast', operator: 'cast', type, operand, offset } : operand,
      offset,
    },
  };
}

function compileProgram(program: Program, unit: Unit, methods: Map<string, Routine[]>): Routine {
  const compileClasses = declareClasses(program.classes, unit);
  for (const each of program.imports) unit.classes.import(each);
  compileClasses();
  const scope = new Scope(unit);
  for (const method of program.methods) addMethod(methods, method, scope);
  const body = [...program.fields.map(fieldAssignment), ...program.body];
  return new Routine([], scope.statement({ kind: 'block', body, offset: 0 }), unit.locate);
}

export const compileGroovy: ScriptCompiler = ({ text, locate, warn }, environment) => {
  const classes = new ClassNames(environment, warn);
  const unit: Unit = {
    environment,
    classes,
    locate,
    warn,
    expression: compileExpression,
    statement: compileStatement,
  };
  const methods = new Map<string, Routine[]>();
  let main: Routine;
  try {
    main = compileProgram(parse(text), unit, methods);
  } catch (error) {
    // Nesting and chains that are each within their limit may still be too much together.
    throw error instanceof RangeError ? tooDeep(0) : error;
  }
  return (bindings) =>
    attempt(
      () => andThen(main.invoke(new ScriptObject(bindings, methods), []), asPayload),
      (error) => {
        const cause = toJavaException(error);
        throw scriptException(cause, origins.get(cause));
      },
    );
};
