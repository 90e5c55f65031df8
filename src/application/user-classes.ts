import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ConfigError } from '../base/config-error.js';
import { codeOf } from '../base/errors.js';
import { declareExceptions, isExceptionSubclass } from '../base/exception-hierarchy.js';
import { JavaException } from '../base/java-exception.js';
import type { Layout } from '../config/descriptor.js';
import type { Diagnostics } from '../config/diagnostics.js';
import type { ProjectFiles } from '../config/project-files.js';
import type { Resources } from '../config/resources.js';
import type { UserClass } from '../languages/context.js';
import type { Classes, ClassReference } from '../sdk/context.js';
import { CLASS_EXTENSIONS, compileClasses } from './class-compiler.js';

const CLASS_NAME = /^(?:[\p{L}_$][\p{L}\d_$]*\.)*[\p{L}_$][\p{L}\d_$]*$/u;
/** Java's conventions tell a class from the other scripts that an application may hold, such as a web page's. */
const CLASS_FILE = /^(?:[a-z_][\w$]*\/)+[A-Z][\w$]*\.[cm]?[jt]s$/;

type Bundle = ReadonlyMap<string, () => unknown>;

export interface UserClassesOptions {
  readonly appHome: string;
  readonly files: ProjectFiles;
  readonly layout: Layout;
  /** Searched after the application's own folders. */
  readonly sharedFolders: readonly string[];
  readonly resources: Resources;
  readonly temporaryFolder: string;
}

/** Java classes that the user has ported: `com.acme.Pricing` is `classes/com/acme/Pricing.ts`. */
export class UserClasses implements Classes {
  readonly #options: UserClassesOptions;
  readonly #outputFile: string;
  readonly #found = new Map<string, string>();
  readonly #own: ReadonlyMap<string, string>;
  /** The files that each file imports. */
  readonly #imports = new Map<string, Set<string>>();
  readonly #loaded = new Map<string, UserClass>();
  readonly #exceptions = new Set<Error>();
  #isCompiled = false;
  #code: string | undefined;
  #bundle: Bundle | undefined;

  constructor(options: UserClassesOptions) {
    const { appHome, files, layout, temporaryFolder } = options;
    this.#options = options;
    this.#outputFile = path.join(temporaryFolder, 'classes.cjs');
    const own = layout.classFolders.flatMap((folder) =>
      files
        .list(folder, CLASS_FILE)
        .map((file) => [classNameOf(file), path.join(appHome, folder, file)] as const),
    );
    this.#own = new Map(own.toSorted(([, a], [, b]) => Number(a.endsWith('ts')) - Number(b.endsWith('ts'))));
  }

  get hasOwn(): boolean {
    return this.#own.size > 0;
  }

  find(className: string): ClassReference | undefined {
    const file = this.#found.get(className) ?? this.#own.get(className) ?? this.#search(className);
    if (file === undefined) return undefined;
    this.#found.set(className, file);
    return { name: className, load: () => this.#load(className) };
  }

  require(className: string): ClassReference {
    if (!CLASS_NAME.test(className))
      throw new ConfigError('invalid-value', `"${className}" is not a class name`);
    const found = this.find(className);
    if (found) return found;
    throw new ConfigError('java-class', `The Java class ${className} needs a port`, {
      suggestion: `Write it as classes/${className.replaceAll('.', '/')}.ts (or .js), with the class as the default export.`,
    });
  }

  /** Compiles the application's own classes, and the shared ones that it was found to use. */
  async compile(diagnostics: Diagnostics): Promise<void> {
    const { appHome, resources } = this.#options;
    let compiled = 0;
    // A shared class that another imports is known only once that one is compiled.
    for (let classes = this.#all; classes.size > compiled; classes = this.#all) {
      compiled = classes.size;
      const onImport = (importer: string, imported: string): void => this.#noteImport(importer, imported);
      const outputFile = this.#outputFile;
      this.#code = await compileClasses({ classes, appHome, outputFile, resources, diagnostics, onImport });
      if (this.#code === undefined) break;
    }
    this.#isCompiled = true;
  }

  get #all(): Map<string, string> {
    return new Map([...this.#own, ...this.#found]);
  }

  #noteImport(importer: string, imported: string): void {
    this.#imports.set(importer, (this.#imports.get(importer) ?? new Set<string>()).add(imported));
    const className = this.#classIn(imported);
    if (className !== undefined) this.find(className);
  }

  #classIn(file: string): string | undefined {
    const relative = this.#folders.map((folder) => path.relative(folder, file).replaceAll(path.sep, '/'));
    const found = relative.find((candidate) => CLASS_FILE.test(candidate));
    return found && classNameOf(found);
  }

  get #folders(): string[] {
    const { appHome, layout, sharedFolders } = this.#options;
    return [...layout.classFolders.map((folder) => path.join(appHome, folder)), ...sharedFolders];
  }

  #search(className: string): string | undefined {
    if (this.#isCompiled || !CLASS_NAME.test(className)) return undefined;
    const bases = this.#folders.map((folder) => path.join(folder, ...className.split('.')));
    const candidates = bases.flatMap((base) => CLASS_EXTENSIONS.map((extension) => base + extension));
    return candidates.find((file) => this.#options.resources.find(`file:${file}`));
  }

  #load(className: string): UserClass {
    const found = this.#loaded.get(className) ?? this.#loadWithImports(className);
    if (found) return found;
    const message = `The file of ${className} must export its class, as the default or under the class's own name`;
    throw new JavaException('java.lang.ClassNotFoundException', message);
  }

  /** The classes that it imports get their Java names too, since it may throw or return their instances. */
  #loadWithImports(className: string): UserClass | undefined {
    const type = this.#loadOne(className);
    const files = new Set([this.#all.get(className) ?? '']);
    for (const file of files) {
      for (const imported of this.#imports.get(file) ?? []) files.add(imported);
      const name = this.#classIn(file);
      if (name !== undefined) this.#loadOne(name);
    }
    if (type) this.#loaded.set(className, type);
    return type;
  }

  #loadOne(className: string): UserClass | undefined {
    this.#bundle ??= this.#loadBundle();
    const exported = this.#bundle.get(className)?.() as Record<string, unknown> | undefined;
    const simpleName = className.slice(className.lastIndexOf('.') + 1);
    const found = [exported?.default, exported?.[simpleName], exported].find(
      (value) => typeof value === 'function',
    ) as UserClass | undefined;
    if (!found || ownNameOf(found.prototype) !== undefined || !found.prototype) return found;
    Object.defineProperty(found.prototype, 'javaClassName', { value: className, writable: true });
    if (found.prototype instanceof Error) this.#exceptions.add(found.prototype);
    // A superclass may get its name after its subclass.
    for (const prototype of this.#exceptions) declareSuperclass(prototype);
    return found;
  }

  #loadBundle(): Bundle {
    fs.mkdirSync(path.dirname(this.#outputFile), { recursive: true, mode: 0o700 });
    fs.writeFileSync(this.#outputFile, this.#code ?? '');
    process.setSourceMapsEnabled(true);
    const open = createRequire(import.meta.url)(this.#outputFile) as (
      require: (name: string) => unknown,
    ) => Bundle;
    return open((name) => this.#requirePackage(name));
  }

  /** `hinny` is always this server's own copy, so that its classes are the ones that the engine knows. */
  #requirePackage(name: string): unknown {
    const own = createRequire(import.meta.url);
    if (name === 'hinny') return own(name);
    try {
      return own(own.resolve(name, { paths: this.#folders }));
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
      const message = `The package "${name}" is not in the node_modules of the application or of lib/user`;
      throw new JavaException('java.lang.ClassNotFoundException', message, { cause: error });
    }
  }
}

function classNameOf(file: string): string {
  return file.slice(0, file.lastIndexOf('.')).replaceAll('/', '.');
}

/** The Java name that expressions and exception strategies match instances on. */
function ownNameOf(prototype: unknown): string | undefined {
  const name: unknown = prototype && Object.getOwnPropertyDescriptor(prototype, 'javaClassName')?.value;
  return typeof name === 'string' ? name : undefined;
}

/** A direct subclass of `JavaException` names its superclass only when it is constructed. */
function declareSuperclass(prototype: Error): void {
  const name = ownNameOf(prototype);
  const fallback = prototype instanceof JavaException ? undefined : 'java.lang.RuntimeException';
  const superclass = ownNameOf(Object.getPrototypeOf(prototype)) ?? fallback;
  if (name && superclass && !isExceptionSubclass(superclass, name))
    declareExceptions({ [superclass]: [name] });
}
