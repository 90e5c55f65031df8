import { isExceptionSubclass } from '../../base/exception-hierarchy.js';
import type { LanguageEnvironment } from '../context.js';

export type Method<T = never> = (self: T, ...parameters: unknown[]) => unknown;
export type Methods<T> = Readonly<Record<string, Method<T>>>;
export type StaticMethod = (...parameters: unknown[]) => unknown;
export type StaticMethods = Readonly<Record<string, StaticMethod>>;

/** A Java class as expressions see it. Its instances are the values whose `javaClassName` is `name`. */
export interface ClassDeclaration<T = never> {
  readonly name: string;
  /** The superclass and the interfaces. Their methods are inherited. They need not be declared. */
  readonly supertypes?: readonly string[];
  readonly construct?: StaticMethod;
  readonly constants?: Readonly<Record<string, unknown>>;
  readonly statics?: StaticMethods;
  /** Static methods that need the application, such as `System.getProperty`. */
  readonly staticsFor?: (environment: LanguageEnvironment) => StaticMethods;
  /** A `getX` or `isX` here is also the property `x`, and a `setX` assigns it. */
  readonly methods?: Methods<T>;
  /** Shows the public members of instances too. Without it, expressions see only what is declared here. */
  readonly isBean?: boolean;
  /** A property that has no getter, such as a child of a JSON node. */
  readonly property?: (self: T, name: string) => unknown;
  /** `value[key]` */
  readonly index?: (self: T, key: unknown) => unknown;
  /** What a loop or a projection goes through. */
  readonly items?: (self: T) => Iterable<unknown>;
  /** How a queue or an object store keeps an instance: as simpler values. Their order is a stored format. */
  readonly stored?: { readonly split: (self: T) => unknown[]; readonly join: (parts: unknown[]) => unknown };
  /** Makes an instance from a value of another class, for casts and `payloadAs`. Undefined if it cannot. */
  readonly convert?: (value: unknown, charset: string) => unknown;
}

/** Types a declaration by its instances, and gives it in the form that lists of declarations take. */
export function javaClass<T>(declaration: ClassDeclaration<T>): ClassDeclaration {
  return declaration;
}

type Hook = 'property' | 'index' | 'items';

/** Tables are object literals, whose inherited members must stay out of reach. */
export function ownEntry<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** What `String` or `x.getClass()` evaluates to. */
export class JavaClass {
  readonly name: string;
  readonly #resolve: (name: string) => JavaClass;
  #lineage: readonly JavaClass[] | undefined;
  #methods: ReadonlyMap<string, Method> | undefined;

  constructor(
    readonly declaration: ClassDeclaration,
    resolve: (name: string) => JavaClass,
  ) {
    this.name = declaration.name;
    this.#resolve = resolve;
  }

  get javaClassName(): string {
    return 'java.lang.Class';
  }

  get simpleName(): string {
    if (this.name === '[B') return 'byte[]';
    const simple = /[^.$]*$/.exec(this.name)?.[0] ?? this.name;
    return simple.replace(/;$/, '[]');
  }

  /** This class, then all that it inherits from, apart from `Object`. */
  get lineage(): readonly JavaClass[] {
    const inherited = (name: string): readonly JavaClass[] => this.#resolve(name).lineage;
    this.#lineage ??= [...new Set([this, ...(this.declaration.supertypes ?? []).flatMap(inherited)])];
    return this.#lineage;
  }

  isSubclassOf(className: string): boolean {
    if (className === 'java.lang.Object' || this.lineage.some(({ name }) => name === className)) return true;
    const isThrowable = this.lineage.some(({ name }) => name === 'java.lang.Throwable');
    return isThrowable && isExceptionSubclass(this.name, className);
  }

  method(name: string): Method<unknown> | undefined {
    this.#methods ??= new Map(
      this.lineage.toReversed().flatMap(({ declaration }) => Object.entries(declaration.methods ?? {})),
    );
    return this.#methods.get(name) as Method<unknown> | undefined;
  }

  hook<Name extends Hook>(name: Name): ClassDeclaration<unknown>[Name] {
    const owner = this.lineage.find(({ declaration }) => declaration[name]);
    return (owner?.declaration as ClassDeclaration<unknown> | undefined)?.[name];
  }

  staticMethod(name: string): StaticMethod | undefined {
    return this.lineage.map(({ declaration }) => ownEntry(declaration.statics, name)).find(Boolean);
  }

  /** Undefined if there is no such constant. */
  staticField(name: string): unknown {
    const values = this.lineage.map(({ declaration }) => ownEntry(declaration.constants, name));
    return values.find((value) => value !== undefined);
  }

  equals(other: unknown): boolean {
    return other instanceof JavaClass && other.name === this.name;
  }

  toString(): string {
    return `class ${this.name}`;
  }
}
