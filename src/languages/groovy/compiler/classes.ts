import { declareExceptions } from '../../../base/exception-hierarchy.js';
import { classNamed, type JavaClass } from '../../jdk/index.js';
import { type Generated, prepareInstances } from '../runtime/instances.js';
import { Routine } from '../runtime/routine.js';
import { ScriptClass, type ScriptField } from '../runtime/script-class.js';
import { notSupported, syntaxError } from '../syntax/faults.js';
import { literal } from '../syntax/operand-parser.js';
import { type ClassDefinition, type Expression, type Field, fixedName, type Method } from '../syntax/tree.js';
import { addMethod, compileMethod, compileValue } from './routines.js';
import { Scope, type Unit } from './scope.js';

const HARMLESS_ANNOTATIONS =
  /^(?:CompileStatic|TypeChecked|SuppressWarnings|Deprecated|InheritConstructors|PackageScope)$/;
const GENERATING_ANNOTATIONS = /^(?:Canonical|Immutable|ToString|EqualsAndHashCode|TupleConstructor)$/;

const annotated = ({ annotations }: ClassDefinition, name: string): boolean =>
  annotations.some((each) => [name, 'Canonical', 'Immutable'].includes(each.name));

function namesIn(setting: Expression | undefined): string[] | undefined {
  const items = setting?.kind === 'list' ? setting.items : setting && [setting];
  return items?.flatMap((item) => fixedName(item)?.split(/\s*,\s*/) ?? []);
}

function generatedFor(definition: ClassDefinition): Generated {
  for (const { name, offset } of definition.annotations) {
    if (!HARMLESS_ANNOTATIONS.test(name) && !GENERATING_ANNOTATIONS.test(name))
      throw notSupported(`@${name}`, offset);
  }
  const settings = definition.annotations.find(({ name }) => name === 'ToString')?.settings;
  const includeNames = settings?.get('includeNames');
  const [includes, excludes] = [namesIn(settings?.get('includes')), namesIn(settings?.get('excludes'))];
  const toText = {
    includeNames: includeNames?.kind === 'literal' && includeNames.value === true,
    isShown: (name: string) => (includes?.includes(name) ?? true) && !excludes?.includes(name),
  };
  return {
    toText: annotated(definition, 'ToString') ? toText : undefined,
    equality: annotated(definition, 'EqualsAndHashCode'),
  };
}

/** A constructor that does not begin with `this(…)` or `super(…)` begins with `super()`. */
function chained(method: Method): Method {
  const { body, offset } = method.body;
  const call = body[0]?.kind === 'expression' ? body[0].expression : undefined;
  if (call?.kind === 'call' && !call.target && /^(?:this|super)$/.test(fixedName(call.name) ?? ''))
    return method;
  const expression: Expression = {
    kind: 'call',
    name: literal('super', offset),
    navigation: '.',
    values: [],
    offset,
  };
  return {
    ...method,
    body: { kind: 'block', offset, body: [{ kind: 'expression', expression, offset }, ...body] },
  };
}

function compileField(
  { name, type, value, modifiers: { words } }: Field,
  isImmutable: boolean,
  scope: Scope,
): ScriptField {
  return {
    name,
    type: type && scope.unit.classes.declared(type),
    initial: value && compileValue(value, scope),
    isProperty: !words.has('private') && !words.has('protected'),
    isFinal: isImmutable || words.has('final'),
  };
}

class ClassCompiler {
  readonly #done = new Set<ScriptClass>();
  readonly #open = new Set<ScriptClass>();
  readonly #supertypes = new Map<ScriptClass, string[]>();
  readonly #definitions = new Map<ScriptClass, ClassDefinition>();

  constructor(private readonly unit: Unit) {}

  declare(definition: ClassDefinition): void {
    const { own } = this.unit.classes;
    const supertypes: string[] = [];
    const type = new ScriptClass(
      { name: definition.name, supertypes },
      (name) => own.get(name) ?? classNamed(name),
    );
    own.set(definition.name, type);
    this.#supertypes.set(type, supertypes);
    this.#definitions.set(type, definition);
  }

  /** Its supertypes are compiled first. */
  compile(type: JavaClass | undefined): void {
    const definition = type instanceof ScriptClass && !this.#done.has(type) && this.#definitions.get(type);
    if (!definition) return;
    if (this.#open.has(type))
      throw syntaxError(`The class ${type.name} inherits from itself`, definition.offset);
    this.#open.add(type);
    this.#inherit(type, definition);
    this.#compileMembers(type, definition);
    this.#done.add(type);
  }

  #inherit(type: ScriptClass, { superclass, interfaces, outer, offset }: ClassDefinition): void {
    const { classes } = this.unit;
    type.superclass = superclass && classes.resolve(superclass);
    const supertypes = [type.superclass, ...interfaces.map((name) => classes.resolve(name))].filter(
      (each) => each !== undefined,
    );
    for (const supertype of supertypes) this.compile(supertype);
    this.#supertypes.get(type)?.push(...supertypes.map(({ name }) => name));
    const enclosing = outer === undefined ? undefined : classes.own.get(outer);
    type.neighbours.push(...supertypes.filter((each) => each instanceof ScriptClass));
    if (enclosing && !type.neighbours.includes(enclosing)) type.neighbours.push(enclosing);
    if (type.superclass?.isSubclassOf('java.lang.Throwable'))
      declareExceptions({ [type.superclass.name]: [type.name] });
    else if (
      superclass &&
      !(type.superclass instanceof ScriptClass) &&
      type.superclass?.name !== 'java.lang.Object'
    ) {
      throw notSupported(`Extending ${superclass.name}`, offset);
    }
  }

  #compileMembers(type: ScriptClass, definition: ClassDefinition): void {
    const inherited = type.superclass instanceof ScriptClass ? type.superclass.members : undefined;
    const fields = new Set(definition.fields.map(({ name }) => name));
    const scope = new Scope(this.unit, { owner: { type, fields } });
    for (const [name, field] of inherited?.fields ?? []) type.members.fields.set(name, field);
    for (const each of definition.fields) {
      const field = compileField(
        each,
        definition.annotations.some(({ name }) => name === 'Immutable'),
        scope,
      );
      const isStatic = each.modifiers.words.has('static');
      (isStatic ? type.statics : type.members).fields.set(field.name, field);
      if (!isStatic) type.ownFields.push(field);
    }
    for (const method of definition.methods)
      addMethod((method.isStatic ? type.statics : type.members).methods, method, scope);
    // Of two overloads that suit equally well the first wins, so overriding methods come first.
    for (const [name, overloads] of inherited?.methods ?? []) {
      type.members.methods.set(name, [...(type.members.methods.get(name) ?? []), ...overloads]);
    }
    type.constructors.push(...definition.constructors.map((method) => compileMethod(chained(method), scope)));
    type.staticBlocks.push(
      ...definition.staticBlocks.map((block) => new Routine([], scope.statement(block), this.unit.locate)),
    );
    for (const { name, values } of definition.constants ?? []) {
      type.constants.set(
        name,
        compileValue({ kind: 'list', items: values, offset: definition.offset }, scope),
      );
    }
    type.hasTupleConstructor = annotated(definition, 'TupleConstructor');
    prepareInstances(type, generatedFor(definition));
  }
}

/** Makes the names of a script's classes known, and gives what compiles them. */
export function declareClasses(definitions: readonly ClassDefinition[], unit: Unit): () => void {
  const compiler = new ClassCompiler(unit);
  for (const definition of definitions) compiler.declare(definition);
  return () => {
    for (const type of unit.classes.own.values()) compiler.compile(type);
  };
}
