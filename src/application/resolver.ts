import { ConfigError } from '../base/config-error.js';
import type { Resource } from '../config/resources.js';
import { attributeOf, type XmlAttribute, type XmlElement } from '../config/xml-element.js';
import { decodeXml } from '../config/xml-encoding.js';
import { readXml } from '../config/xml-reader.js';
import type { Element } from '../sdk/element.js';
import { RESOLVE_STAGES, type ResolveHook, type ResolveScope } from '../sdk/resolve.js';
import { isDocumentationElement } from './catalog.js';
import { asConfigError, report, Skipped } from './faults.js';
import type { LoadState } from './load-state.js';
import { withBuiltInClasses } from './well-known-classes.js';

/** An element at the top level of some file. It has no declaration if it cannot stand there. */
export interface TopLevel {
  readonly node: XmlElement;
  readonly declaration: Element | undefined;
}

/** The parse and resolve steps: reads the files, follows their imports, and gathers the placeholders' values. */
export class Resolver {
  readonly topLevel: TopLevel[] = [];
  /** The text of each configuration file. */
  readonly documents: Map<string, string> = new Map();
  /** A file could not be read, so a name that is missing may well be defined in it. */
  isIncomplete = false;

  readonly #state: LoadState;
  readonly #hooks: { node: XmlElement; hook: ResolveHook }[] = [];

  constructor(state: LoadState) {
    this.#state = state;
  }

  async addFile({ file, bytes }: Resource): Promise<void> {
    const { catalog, diagnostics } = this.#state;
    if (this.documents.has(file)) return;
    let root: XmlElement;
    try {
      const text = decodeXml(bytes, file, (fault) =>
        diagnostics.warning(fault, { file, line: 1, column: 1 }),
      );
      this.documents.set(file, text);
      diagnostics.quoteFrom(file, text);
      root = withBuiltInClasses(readXml(text, file));
    } catch (error) {
      this.isIncomplete = true;
      diagnostics.error(asConfigError(error), { file, line: 1, column: 1 });
      return;
    }
    await catalog.loadFor(root);
    if (catalog.exported(root).some(({ container }) => container)) return this.#add(root);
    this.isIncomplete = true;
    diagnostics.error(catalog.explainRefusal(root, 'at the root of a file'), root.location);
  }

  /** An import may bring more hooks, so the earliest stage that has work is chosen afresh each time. */
  async runHooks(): Promise<void> {
    const rank = ({ hook }: { hook: ResolveHook }): number => RESOLVE_STAGES.indexOf(hook.stage);
    for (;;) {
      const next = this.#hooks.sort((a, b) => rank(a) - rank(b)).shift();
      if (!next) return;
      try {
        await next.hook.run?.(this.#scopeFor(next.node));
      } catch (error) {
        if (next.hook.stage === 'import') this.isIncomplete = true;
        report(this.#state.diagnostics, error, { element: next.node });
      }
    }
  }

  #add(written: XmlElement): void {
    const hook = this.#declarationOf(written)?.resolve;
    for (const node of hook?.rewrite?.(this.#scopeFor(written)) ?? [written]) {
      const declaration = this.#declarationOf(node);
      this.topLevel.push({ node, declaration });
      if (declaration?.resolve?.run) this.#hooks.push({ node, hook: declaration.resolve });
      if (!declaration?.container) continue;
      for (const child of node.children) if (!isDocumentationElement(child, node)) this.#add(child);
    }
  }

  #declarationOf(node: XmlElement): Element | undefined {
    return this.#state.catalog.exported(node).find(({ global, container }) => global || container);
  }

  #scopeFor(node: XmlElement): ResolveScope {
    const { properties, resources, diagnostics, checking } = this.#state;
    const expand = (given: XmlAttribute | XmlElement): string => {
      const { text, missing } = properties.expand('value' in given ? given.value : given.text.value, true);
      if (missing[0] === undefined) return text;
      const fault = unresolvedPlaceholder(missing[0]);
      if (checking) diagnostics.warning(fault, given.location);
      else diagnostics.error(fault, given.location);
      throw new Skipped();
    };
    return {
      file: node.location.file,
      resources,
      element: node,
      expand,
      property(name) {
        const { text, missing } = properties.expand(`\${${name}}`);
        return missing.length === 0 ? text : undefined;
      },
      rawAttribute: (name) => attributeOf(node, name)?.value,
      attribute(name) {
        const given = attributeOf(node, name);
        return given && expand(given);
      },
      defineProperty(name, value) {
        if (properties.define(name, value)) diagnostics.warning(hiddenProperty(name), node.location);
      },
      addPropertyFile: (values, options) => properties.addFile(values, options),
      importConfig: (resource) => this.addFile(resource),
    };
  }
}

export function unresolvedPlaceholder(name: string, guess?: string): ConfigError {
  return new ConfigError('unresolved-placeholder', `The placeholder \${${name}} has no value`, {
    suggestion: guess ?? `Set it in a property file, or start the server with -M-D${name}=VALUE.`,
  });
}

export function hiddenProperty(name: string): ConfigError {
  return new ConfigError(
    'duplicate-name',
    `This value of "${name}" outranks the server's -D${name}, as on Mule`,
    {
      suggestion: `To override it, start the server with -M-D-O${name}=VALUE.`,
    },
  );
}
