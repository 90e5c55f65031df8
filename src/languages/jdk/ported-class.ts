import type { LanguageEnvironment } from '../context.js';
import { admitted, beanMethod, forUserCode, readField } from './beans.js';
import { JavaClass, type StaticMethod } from './java-class.js';

/** A class of the application's own. Its code is loaded when a member is first used. */
export class PortedClass extends JavaClass {
  readonly #environment: LanguageEnvironment;

  constructor(name: string, environment: LanguageEnvironment, resolve: (name: string) => JavaClass) {
    const construct: StaticMethod = (...parameters) =>
      new (environment.loadClass(name))(...parameters.map(forUserCode));
    super({ name, isBean: true, construct }, resolve);
    this.#environment = environment;
  }

  hasInstance(value: unknown): boolean {
    return value instanceof this.#environment.loadClass(this.name);
  }

  override staticMethod(name: string): StaticMethod | undefined {
    const type = this.#environment.loadClass(this.name);
    const method = beanMethod(type, name);
    return method && ((...parameters) => admitted(method.apply(type, parameters.map(forUserCode))));
  }

  override staticField(name: string): unknown {
    return readField(this.#environment.loadClass(this.name), name);
  }
}
