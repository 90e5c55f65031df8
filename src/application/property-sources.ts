import { isSecretName, type Secrets } from '../base/secrets.js';
import { type Expanded, expandPlaceholders } from '../config/placeholders.js';
import type { PropertyFileOptions } from '../sdk/resolve.js';

interface PropertyFile extends PropertyFileOptions {
  readonly properties: ReadonlyMap<string, string>;
}

/**
 * Where placeholders get their values, in Mule's order: the application's own definitions, `-D` properties,
 * environment variables, the application's property files, and last its domain.
 */
export class PropertySources {
  readonly #own = new Map<string, string>();
  readonly #files: PropertyFile[] = [];

  constructor(
    private readonly system: ReadonlyMap<string, string>,
    private readonly secrets: Secrets,
    private readonly parent: PropertySources | undefined,
  ) {
    this.#noteSecrets(system);
  }

  /** With a property placeholder element, Spring refuses a placeholder that has no value. */
  get isStrict(): boolean {
    return this.#files.some((file) => !file.ignoreUnresolvable);
  }

  get names(): string[] {
    return [this.#own, this.system, ...this.#files.map((file) => file.properties)].flatMap((source) =>
      Array.from(source.keys()),
    );
  }

  /** Returns whether the value hides a different `-D` property of that name. */
  define(name: string, written: string): boolean {
    // In its own definition, a name stands for the value that it has from elsewhere.
    const itself = `\${${name}}`;
    const earlier = written.includes(itself) ? this.#valueOf(name) : undefined;
    if (written === itself && earlier === undefined) return false;
    const value = earlier === undefined ? written : written.replaceAll(itself, () => earlier);
    // Mule's way to outrank an application's own value from the command line.
    const override = this.system.get(`-O${name}`);
    this.#own.set(name, override ?? value);
    this.#noteSecrets(new Map([[name, override ?? value]]));
    return override === undefined && earlier === undefined && (this.system.get(name) ?? value) !== value;
  }

  addFile(properties: ReadonlyMap<string, string>, options: PropertyFileOptions): void {
    this.#files.push({ ...options, properties });
    this.#files.sort((a, b) => a.order - b.order);
    this.#noteSecrets(properties);
  }

  /** What Mule puts in its registry: `mule-app.properties` and global properties. */
  defined(name: string): string | undefined {
    const value = this.#own.get(name);
    return value === undefined ? this.parent?.defined(name) : this.expand(value).text;
  }

  expand(text: string, defaults: boolean = this.#files.length > 0): Expanded {
    return expandPlaceholders(text, (name) => this.#valueOf(name), defaults);
  }

  #valueOf(name: string): string | undefined {
    const value =
      this.#own.get(name) ??
      this.system.get(`-O${name}`) ??
      this.system.get(name) ??
      (Object.hasOwn(process.env, name) ? process.env[name] : undefined) ??
      this.#files.find(({ properties }) => properties.has(name))?.properties.get(name) ??
      (this.parent && this.parent.#valueOf(name));
    if (value !== undefined && isSecretName(name)) this.secrets.add(value);
    return value;
  }

  #noteSecrets(properties: ReadonlyMap<string, string>): void {
    for (const [name, value] of properties)
      if (isSecretName(name) && !value.includes('${')) this.secrets.add(value);
  }
}
