import type { LanguageEnvironment } from '../../context.js';
import { arrayClassOf, boxedName, classNamed, findClass, type JavaClass } from '../../jdk/index.js';
import { warnOfMissingClass } from '../../mel/settings.js';
import type { ScriptClass } from '../runtime/script-class.js';
import type { DeclaredType } from '../runtime/types.js';
import type { Import, TypeName } from '../syntax/tree.js';

const DEFAULT_PACKAGES = ['java.lang', 'java.util', 'java.io', 'java.net', 'groovy.lang', 'groovy.util'];
/** Types that scripts name only in declarations, and that need no class here. */
const MARKERS =
  /^(?:java\.lang\.|java\.io\.)?(?:Runnable|Cloneable|Enum|Void|Closeable|OutputStream|Writer|Writable)$/;

const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** The classes that one script can name. */
export class ClassNames {
  readonly own: Map<string, ScriptClass> = new Map();
  readonly #fullNames = new Map([
    ['BigDecimal', 'java.math.BigDecimal'],
    ['BigInteger', 'java.math.BigInteger'],
  ]);
  readonly #packages = [...DEFAULT_PACKAGES];
  readonly #staticMembers = new Map<string, { owner: JavaClass; name: string }>();
  readonly #staticOwners: JavaClass[] = [];
  readonly #found = new Map<string, JavaClass | undefined>();
  readonly #reported = new Set<string>();

  constructor(
    private readonly environment: LanguageEnvironment,
    private readonly warn: LanguageEnvironment['warn'],
  ) {}

  import({ name, alias, isStatic, offset }: Import): void {
    const prefix = name.slice(0, Math.max(name.lastIndexOf('.'), 0));
    if (name.endsWith('*') && !isStatic) return void this.#packages.push(prefix);
    const owner = this.resolve({ name: isStatic ? prefix : name, dimensions: 0, offset });
    if (!isStatic) this.#fullNames.set(alias ?? lastPart(name), name);
    else if (owner && name.endsWith('*')) this.#staticOwners.push(owner);
    else if (owner) this.#staticMembers.set(alias ?? lastPart(name), { owner, name: lastPart(name) });
  }

  find(name: string): JavaClass | undefined {
    const [first = '', ...rest] = name.split('.');
    const own = this.own.has(first) ? this.own.get(lastPart(name)) : undefined;
    const boxed = boxedName(name);
    if (own || boxed) return boxed ? classNamed(boxed) : own;
    const fullName = this.#fullName([this.#fullNames.get(first) ?? first, ...rest]);
    if (!/^\p{Lu}/u.test(lastPart(fullName))) return undefined;
    if (!this.#found.has(fullName)) this.#found.set(fullName, this.#search(fullName));
    return this.#found.get(fullName);
  }

  /** A nested class is `Outer$Inner`. */
  #fullName(parts: string[]): string {
    return parts.join('.').replace(/(?<=(?:^|\.)\p{Lu}\w*)\./gu, '$');
  }

  #search(name: string): JavaClass | undefined {
    for (const prefix of name.includes('.') ? [] : this.#packages) {
      const found = findClass(`${prefix}.${name}`, this.environment, false);
      if (found) return found;
    }
    return findClass(name, this.environment);
  }

  warnOfMissing(name: string, offset: number): void {
    const fullName = this.#fullNames.get(name) ?? name;
    if (!this.#reported.has(fullName))
      warnOfMissingClass({ ...this.environment, warn: this.warn }, fullName, { offset });
    this.#reported.add(fullName);
  }

  /** Warns of a class that is not found. */
  resolve({ name, dimensions, offset }: TypeName): JavaClass | undefined {
    let type = this.find(name);
    if (!type && !MARKERS.test(name)) this.warnOfMissing(name, offset);
    for (let count = 0; type && count < dimensions; count++) type = arrayClassOf(type);
    return type;
  }

  /** A variable of an unknown type takes any value. A single capital is a type parameter. */
  declared(name: TypeName): DeclaredType | undefined {
    const type = name.name.length === 1 ? this.find(name.name) : this.resolve(name);
    return type && { type, isPrimitive: name.dimensions === 0 && boxedName(name.name) !== undefined };
  }

  /** The imported static member that a bare name stands for. */
  staticMember(
    name: string,
    has: (owner: JavaClass) => boolean,
  ): { owner: JavaClass; name: string } | undefined {
    const owner = this.#staticOwners.find(has);
    return this.#staticMembers.get(name) ?? (owner && { owner, name });
  }
}
