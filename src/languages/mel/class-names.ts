import type { LanguageEnvironment } from '../context.js';
import { classNamed, findClass } from '../jdk/classes.js';
import { arrayClassOf, boxedName } from '../jdk/conversion.js';
import { type JavaClass, ownEntry } from '../jdk/java-class.js';
import { type Settings, warnOfMissingClass } from './settings.js';
import type { Import, TypeName } from './syntax.js';

const ALWAYS_IMPORTED: Readonly<Record<string, string>> = {
  BigDecimal: 'java.math',
  BigInteger: 'java.math',
  DataHandler: 'javax.activation',
  MimeType: 'javax.activation',
  Pattern: 'java.util.regex',
  DataType: 'org.mule.api.transformer',
  DataTypeFactory: 'org.mule.transformer.types',
  NullPayload: 'org.mule.transport',
};

const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** The classes that one source can name. */
export class ClassNames {
  readonly #environment: LanguageEnvironment;
  readonly #classes: Map<string, JavaClass>;
  readonly #packages: string[];
  readonly #staticOwners = new Map<string, JavaClass>();

  constructor(environment: LanguageEnvironment, settings: Settings, imports: readonly Import[]) {
    this.#environment = environment;
    this.#classes = new Map(settings.classes);
    this.#packages = [...settings.packages];
    for (const each of imports) this.#import(each);
  }

  find(name: string): JavaClass | undefined {
    const boxed = boxedName(name);
    if (boxed) return classNamed(boxed);
    const imported = this.#classes.get(name);
    if (imported || !/^\p{Lu}/u.test(lastPart(name))) return imported;
    const nested = name.replace(/(?<=(?:^|\.)\p{Lu}\w*)\./gu, '$');
    if (nested.includes('.')) return findClass(nested, this.#environment);
    for (const prefix of [ownEntry(ALWAYS_IMPORTED, name), ...this.#packages]) {
      const found = prefix && findClass(`${prefix}.${nested}`, this.#environment, false);
      if (found) return found;
    }
    return findClass(name, this.#environment);
  }

  /** Warns of a class that is not found. */
  resolve({ name, dimensions, offset }: TypeName): JavaClass | undefined {
    let type = this.find(name);
    if (!type) warnOfMissingClass(this.#environment, name, { offset });
    for (let count = 0; type && count < dimensions; count++) type = arrayClassOf(type);
    return type;
  }

  /** The class from which a static member of this name was imported. */
  ownerOf(member: string): JavaClass | undefined {
    return this.#staticOwners.get(member);
  }

  #import({ name, isStatic, offset }: Import): void {
    const prefix = name.slice(0, Math.max(name.lastIndexOf('.'), 0));
    if (name.endsWith('*') && !isStatic) {
      this.#packages.push(prefix);
      return;
    }
    const type = this.resolve({ name: isStatic ? prefix : name, dimensions: 0, offset });
    if (type) (isStatic ? this.#staticOwners : this.#classes).set(lastPart(name), type);
  }
}
