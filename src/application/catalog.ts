import { ConfigError } from '../base/config-error.js';
import { didYouMean } from '../base/suggest.js';
import type { XmlElement, XmlName } from '../config/xml-element.js';
import type { Accepted } from '../sdk/children.js';
import type { Element } from '../sdk/element.js';
import { Kind } from '../sdk/kind.js';
import { CORE_NAMESPACE, type Module, MULE_NAMESPACE_BASE } from '../sdk/module.js';
import type { Transport } from '../sdk/transport.js';
import { BUILT_IN_MODULES, type ModuleEntry } from './built-in-modules.js';

const DOCUMENTATION_NAMESPACES = new Set([
  'http://www.w3.org/2001/XMLSchema-instance',
  'http://www.w3.org/XML/1998/namespace',
  `${MULE_NAMESPACE_BASE}/documentation`,
  `${MULE_NAMESPACE_BASE}/metadata`,
]);

/** These describe a configuration and do not change it. They are the only things that are passed over in silence. */
export function isDocumentationAttribute({ namespace }: XmlName): boolean {
  return DOCUMENTATION_NAMESPACES.has(namespace);
}

export function isDocumentationElement({ name, namespace }: XmlName, parent: XmlName): boolean {
  return (
    (name === 'description' || name === 'annotations') &&
    [CORE_NAMESPACE, parent.namespace].includes(namespace)
  );
}

/** A module's elements, with those that exist only inside them. */
export function declaredElements(module: Module): Element[] {
  const found = new Set(module.elements);
  for (const { children } of found) {
    for (const accepted of Object.values(children).flatMap((slot) => slot.accepts)) {
      if (!(accepted instanceof Kind)) found.add(accepted);
    }
  }
  return Array.from(found);
}

/** The modules that one application uses, and which of their declarations an XML element means. */
export class Catalog {
  readonly #modules = new Map<string, Module>();
  readonly #entries: readonly ModuleEntry[];

  constructor(entries: readonly ModuleEntry[] = BUILT_IN_MODULES) {
    this.#entries = entries;
  }

  async loadFor(root: XmlElement): Promise<void> {
    const used = new Set<string>();
    const visit = (element: XmlElement): void => {
      used.add(element.namespace);
      element.children.forEach(visit);
    };
    visit(root);
    const needed = this.#entries.filter(({ namespaces }) =>
      namespaces.some((namespace) => used.has(namespace)),
    );
    await Promise.all(needed.map((entry) => this.#load(entry)));
  }

  async transport(scheme: string): Promise<Transport> {
    const entry = this.#entries.find(({ schemes }) => schemes?.includes(scheme));
    const transports = (entry ? await this.#load(entry) : []).flatMap((module) => module.transports ?? []);
    const found = transports.find((transport) => transport.scheme === scheme);
    if (found) return found;
    const known = this.#entries.flatMap(({ schemes }) => schemes ?? []);
    throw new ConfigError('unsupported-attribute', `The transport "${scheme}" is not supported yet`, {
      attribute: 'address',
      suggestion: `The supported ones are ${known.sort().join(', ')}.`,
    });
  }

  /** The declarations of this name that its module offers to any parent. */
  exported({ namespace, name }: XmlName): Element[] {
    return this.#modules.get(namespace)?.elements.filter((element) => element.name === name) ?? [];
  }

  match(node: XmlName, accepted: Accepted<unknown>, parentNamespace: string): Element | undefined {
    if (accepted instanceof Kind)
      return this.exported(node).find(({ kind, topLevelOnly }) => !topLevelOnly && kind.servesAs(accepted));
    return accepted.name === node.name && (accepted.namespace ?? parentNamespace) === node.namespace
      ? accepted
      : undefined;
  }

  isNotYetSupported({ namespace, name }: XmlName): boolean {
    return this.#modules.get(namespace)?.notYet?.includes(name) ?? false;
  }

  /** Whether `node` is the first element, on the way in from `parent`, of a Mule module that is missing here. */
  isUnknownNamespace({ namespace }: XmlName, parent: XmlName): boolean {
    return (
      namespace !== parent.namespace &&
      namespace.startsWith(MULE_NAMESPACE_BASE) &&
      !this.#modules.has(namespace)
    );
  }

  /** Why `node` cannot stand where it does. `place` completes "… cannot stand". */
  explainRefusal(node: XmlName, place: string): ConfigError {
    const module = this.#modules.get(node.namespace);
    const tag = `<${node.qualifiedName}>`;
    if (!module) return this.#explainNamespace(node, tag);
    if (this.isNotYetSupported(node))
      return new ConfigError('unsupported-element', `${tag} is not supported yet`);
    const namesOf = (of: Module): string[] => declaredElements(of).map(({ name }) => name);
    if (namesOf(module).includes(node.name))
      return new ConfigError('misplaced-element', `${tag} cannot stand ${place}`);
    const other = Array.from(this.#modules.values()).find(({ elements }) =>
      elements.some(({ name }) => name === node.name),
    );
    return new ConfigError('unknown-element', `There is no element ${tag}`, {
      suggestion: other
        ? `It is in the namespace ${other.namespace}.`
        : didYouMean(node.name, [...namesOf(module), ...(module.notYet ?? [])]),
    });
  }

  #explainNamespace({ namespace, name }: XmlName, tag: string): ConfigError {
    if (name === 'mule-configuration' || namespace.startsWith('http://www.mulesource.org/')) {
      return new ConfigError('unsupported-dialect', 'Configurations for Mule 1 and 2 are not supported yet');
    }
    if (namespace === '') {
      return new ConfigError('unknown-element', `${tag} is in no namespace`, {
        suggestion: `The root element needs xmlns="${CORE_NAMESPACE}".`,
      });
    }
    const known = this.#entries.flatMap((entry) => entry.namespaces);
    const meant = known.find(
      (candidate) =>
        candidate ===
        namespace
          .toLowerCase()
          .replace(/^https/, 'http')
          .replace(/\/$/, ''),
    );
    if (meant)
      return new ConfigError('unknown-element', `There is no namespace ${namespace}`, {
        suggestion: `Did you mean "${meant}"?`,
      });
    return new ConfigError(
      'unsupported-element',
      `${tag} is not supported yet, nor is the rest of ${namespace}`,
    );
  }

  async #load(entry: ModuleEntry): Promise<readonly Module[]> {
    const { modules } = await entry.load();
    for (const module of modules) this.#modules.set(module.namespace, module);
    return modules;
  }
}
