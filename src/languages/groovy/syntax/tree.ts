export interface TypeName {
  readonly name: string;
  readonly dimensions: number;
  readonly offset: number;
}

/** A variable that is being declared. */
export interface Variable {
  readonly name: string;
  readonly type?: TypeName;
  readonly value?: Expression;
  readonly offset: number;
}

export interface Parameter extends Variable {
  readonly isVariadic: boolean;
}

/** One with no key is `*: map`. */
export interface Entry {
  readonly key?: Expression;
  readonly value: Expression;
}

export type Navigation = '.' | '?.' | '*.';

interface Expressions {
  literal: { value: unknown };
  template: { parts: readonly Expression[] };
  name: { name: string };
  type: { type: TypeName };
  list: { items: readonly Expression[] };
  map: { entries: readonly Entry[] };
  spread: { operand: Expression };
  /** The name of a field or an XML attribute starts with `@`. */
  property: { target: Expression; name: Expression; navigation: Navigation };
  index: { target: Expression; index: Expression };
  call: { target?: Expression; name: Expression; navigation: Navigation; values: readonly Expression[] };
  methodPointer: { target: Expression; name: Expression };
  new: { type: TypeName; values: readonly Expression[] };
  newArray: { type: TypeName; sizes: readonly Expression[] };
  anonymous: { methods: readonly Method[] };
  /** Without `parameters`, it has `it`. */
  closure: { parameters?: readonly Parameter[]; body: Statement };
  unary: { operator: string; operand: Expression };
  increment: { operator: string; target: Expression; isPrefix: boolean };
  binary: { operator: string; left: Expression; right: Expression };
  /** Without `whenTrue`, it is `?:`. */
  conditional: { test: Expression; whenTrue?: Expression; whenFalse: Expression };
  /** `operator` is what stands before the `=`. */
  assignment: { operator: string; target: Expression; value: Expression };
  destructuring: { targets: readonly Expression[]; value: Expression };
  cast: { operator: 'as' | 'cast' | 'instanceof'; type: TypeName; operand: Expression };
}

export interface Case {
  /** The default has none. */
  readonly test?: Expression;
  readonly body: readonly Statement[];
}

export interface Catch {
  readonly types: readonly TypeName[];
  readonly name: string;
  readonly body: Statement;
}

interface Statements {
  expression: { expression: Expression };
  /** With `source`, the variables take its items. */
  declaration: { variables: readonly Variable[]; source?: Expression };
  block: { body: readonly Statement[] };
  if: { test: Expression; whenTrue: Statement; whenFalse?: Statement };
  loop: {
    label?: string;
    start?: Statement;
    test?: Expression;
    step?: Statement;
    body: Statement;
    testsLast?: boolean;
  };
  forIn: { label?: string; variable: Variable; items: Expression; body: Statement };
  switch: { subject: Expression; cases: readonly Case[] };
  try: { body: Statement; catches: readonly Catch[]; cleanup?: Statement };
  jump: { keyword: 'break' | 'continue'; label?: string };
  return: { value?: Expression };
  throw: { value: Expression };
  assert: { test: Expression; message?: Expression; text: string };
}

type Nodes<Shapes> = { [Kind in keyof Shapes]: Readonly<{ kind: Kind; offset: number } & Shapes[Kind]> };

export type ExpressionKind = keyof Expressions;
export type ExpressionOf<Kind extends ExpressionKind> = Nodes<Expressions>[Kind];
export type Expression = ExpressionOf<ExpressionKind>;
export type StatementKind = keyof Statements;
export type StatementOf<Kind extends StatementKind> = Nodes<Statements>[Kind];
export type Statement = StatementOf<StatementKind>;

export interface Annotation {
  /** Without its package. */
  readonly name: string;
  readonly settings: ReadonlyMap<string, Expression>;
  readonly offset: number;
}

export interface Modifiers {
  readonly words: ReadonlySet<string>;
  readonly annotations: readonly Annotation[];
}

export interface Method {
  readonly name: string;
  readonly isStatic: boolean;
  readonly returns?: TypeName;
  readonly parameters: readonly Parameter[];
  readonly body: StatementOf<'block'>;
}

export interface Field extends Variable {
  readonly modifiers: Modifiers;
}

export interface EnumValue {
  readonly name: string;
  readonly values: readonly Expression[];
}

export interface ClassDefinition {
  readonly name: string;
  readonly offset: number;
  readonly outer?: string;
  readonly annotations: readonly Annotation[];
  readonly superclass?: TypeName;
  readonly interfaces: readonly TypeName[];
  /** Only an enum has them. */
  readonly constants?: readonly EnumValue[];
  readonly fields: Field[];
  readonly methods: Method[];
  readonly constructors: Method[];
  readonly staticBlocks: Statement[];
}

export interface Import {
  /** It may end with `.*`. */
  readonly name: string;
  readonly alias?: string;
  readonly isStatic: boolean;
  readonly offset: number;
}

export interface Program {
  readonly imports: Import[];
  readonly classes: ClassDefinition[];
  readonly methods: Method[];
  /** Variables marked `@Field`, which the script's methods see too. */
  readonly fields: Variable[];
  readonly body: Statement[];
}

/** The name of a property or method, unless it is worked out at run time. */
export function fixedName(name: Expression): string | undefined {
  return name.kind === 'literal' && typeof name.value === 'string' ? name.value : undefined;
}
