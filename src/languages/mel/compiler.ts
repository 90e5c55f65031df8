import type { LanguageEnvironment } from '../context.js';
import { ClassNames } from './class-names.js';
import { after, type Code, MelFunction } from './frame.js';
import { compileCall, compileIsdef, compileName } from './names.js';
import { parse } from './parser.js';
import { compileAssignment, compilePath } from './paths.js';
import type { Scope } from './scope.js';
import { settingsOf } from './settings.js';
import * as statements from './statements.js';
import type { NodeKind, NodeOf } from './syntax.js';
import * as values from './values.js';

const COMPILERS: { readonly [Kind in NodeKind]: (node: NodeOf<Kind>, scope: Scope) => Code } = {
  literal:
    ({ value }) =>
    () =>
      value,
  empty: () => () => '',
  name: compileName,
  isdef: compileIsdef,
  call: compileCall,
  path: compilePath,
  assignment: compileAssignment,
  type: ({ type }, scope) => values.compileType(type, scope),
  cast: ({ type, operand }, scope) => after(scope.compile(operand), values.converterTo(type, scope)),
  new: values.compileNew,
  newArray: values.compileNewArray,
  list: values.compileList,
  map: values.compileMap,
  unary: values.compileUnary,
  binary: values.compileBinary,
  conditional: statements.compileConditional,
  projection: statements.compileProjection,
  declaration: statements.compileDeclaration,
  block: statements.compileBlock,
  loop: statements.compileLoop,
  foreach: statements.compileForeach,
  with: statements.compileWith,
  return: statements.compileReturn,
  throw: statements.compileThrow,
  assert: statements.compileAssert,
  function({ parameters, body }, scope) {
    const literal = new MelFunction(parameters, false).define(scope.compile(body));
    return () => literal;
  },
};

function compileNode<Kind extends NodeKind>(node: NodeOf<Kind>, scope: Scope): Code {
  return COMPILERS[node.kind](node, scope);
}

/** With `isGlobal`, the source's functions become those of every later expression of the application. */
export async function compileSource(
  source: string,
  environment: LanguageEnvironment,
  isGlobal = false,
): Promise<Code> {
  const program = parse(source);
  const settings = settingsOf(environment);
  const functions = isGlobal ? settings.functions : new Map(settings.functions);
  const scope: Scope = {
    environment,
    settings,
    functions,
    classes: new ClassNames(environment, settings, program.imports),
    declared: program.declared,
    loads: [],
    compile: (node) => compileNode(node, scope),
  };
  for (const { name = '', parameters } of program.functions)
    functions.set(name, new MelFunction(parameters, isGlobal));
  for (const { name = '', body } of program.functions) functions.get(name)?.define(scope.compile(body));
  const code = scope.compile(program.body);
  for (const load of scope.loads) await load();
  return code;
}
