export interface TypeName {
  readonly name: string;
  readonly dimensions: number;
  readonly offset: number;
}

/** A step along a path. A null-safe one ends the whole path with null when it meets or gives null. */
export type Link = { readonly offset: number; readonly isNullSafe: boolean } & (
  | { readonly kind: 'property'; readonly name: string }
  | { readonly kind: 'method'; readonly name: string; readonly parameters: readonly Node[] }
  | { readonly kind: 'index'; readonly key: Node }
);

export interface Import {
  /** A class, a package that ends in `.*`, or a static member. */
  readonly name: string;
  readonly isStatic: boolean;
  readonly offset: number;
}

interface Shapes {
  literal: { value: unknown };
  empty: object;
  name: { name: string; offset: number };
  type: { type: TypeName };
  path: { head: Node; links: readonly Link[] };
  call: { name: string; parameters: readonly Node[]; offset: number };
  new: { type: TypeName; parameters: readonly Node[] };
  newArray: { type: TypeName; sizes: readonly Node[] };
  list: { items: readonly Node[]; isArray: boolean };
  map: { entries: readonly (readonly [key: Node, value: Node])[] };
  projection: { item: Node; source: Node; filter: Node | undefined };
  cast: { type: TypeName; operand: Node };
  isdef: { name: string };
  unary: { operator: string; operand: Node };
  binary: { operator: string; left: Node; right: Node };
  conditional: { condition: Node; ifTrue: Node; ifFalse: Node | undefined };
  /** `operator` is that of a compound assignment. `givesPrevious` is for `n++`. */
  assignment: { target: Node; value: Node; operator?: string; givesPrevious?: boolean };
  declaration: { name: string; type: TypeName | undefined; value: Node | undefined };
  block: { statements: readonly Node[] };
  loop: { condition: Node; body: Node; step: Node | undefined; testsFirst: boolean };
  foreach: { name: string; type: TypeName | undefined; source: Node; body: Node };
  with: { subject: Node; body: Node };
  function: { name: string | undefined; parameters: readonly string[]; body: Node };
  return: { value: Node | undefined };
  throw: { value: Node };
  assert: { condition: Node };
}

export type NodeKind = keyof Shapes;
export type NodeOf<Kind extends NodeKind> = { [K in Kind]: { readonly kind: K } & Readonly<Shapes[K]> }[Kind];
export type Node = { [K in NodeKind]: { readonly kind: K } & Readonly<Shapes[K]> }[NodeKind];

export interface Program {
  readonly body: Node;
  readonly imports: readonly Import[];
  /** The functions that have names, wherever they stand. */
  readonly functions: readonly NodeOf<'function'>[];
  /** Parameters, loop variables and declared variables. They may hide a context object or a class. */
  readonly declared: ReadonlySet<string>;
}
