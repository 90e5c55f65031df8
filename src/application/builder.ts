import { ConfigError } from '../base/config-error.js';
import { attributeOf, type XmlElement } from '../config/xml-element.js';
import type { StepOrigin } from '../engine/processor.js';
import type { Slot } from '../sdk/children.js';
import type { BuildContext } from '../sdk/context.js';
import type { Element } from '../sdk/element.js';
import { Kind } from '../sdk/kind.js';
import { AttributeReader, type Cursor } from './attribute-reader.js';
import { isDocumentationElement } from './catalog.js';
import { report, Skipped } from './faults.js';
import type { LoadState } from './load-state.js';
import { Global, type Registry } from './registry.js';
import type { TopLevel } from './resolver.js';

export type ContextFactory = (node: XmlElement, reader: AttributeReader, isTopLevel: boolean) => BuildContext;

export function originOf({ qualifiedName, location }: XmlElement): StepOrigin {
  return { element: qualifiedName, location };
}

/** The validate and build steps. A fault skips its element and that element's ancestors, and nothing else. */
export class Builder {
  constructor(
    private readonly state: LoadState,
    private readonly registry: Registry,
    private readonly cursor: Cursor,
    private readonly contextFor: ContextFactory,
  ) {}

  /** Resolves to whether every element was built. */
  async buildAll(topLevel: readonly TopLevel[]): Promise<boolean> {
    const globals = topLevel.map((entry) => ({
      early: entry.declaration?.early,
      global: this.register(entry),
    }));
    for (const { early, global } of globals) if (early) await global.build();
    for (const { global } of globals) await global.build();
    return globals.every(({ global }) => global.isBuilt);
  }

  private register({ node, declaration }: TopLevel): Global {
    const create = async (): Promise<unknown> => {
      if (declaration) return this.build(node, declaration, true);
      await this.refuse(node, 'at the top level');
      throw new Skipped();
    };
    const global = new Global(declaration?.kind, originOf(node), create);
    const nameAttributes = declaration
      ? (declaration.nameAttributes ?? (declaration.global === 'named' ? ['name'] : []))
      : ['name', 'id'];
    try {
      const names = nameAttributes.flatMap((name) => attributeOf(node, name)?.value ?? []);
      const expanded = new Set(names.map((name) => this.state.properties.expand(name).text.trim()));
      this.registry.add(global, Array.from(expanded));
      if (declaration?.global === 'named' && names.length === 0) {
        throw new ConfigError(
          'missing-attribute',
          `At the top level, <${node.qualifiedName}> needs the attribute "name"`,
        );
      }
    } catch (error) {
      report(this.state.diagnostics, error, { element: node });
    }
    return global;
  }

  private async build(node: XmlElement, declaration: Element, isTopLevel: boolean): Promise<unknown> {
    const reader = new AttributeReader(this.state, this.cursor, node);
    const context = this.contextFor(node, reader, isTopLevel);
    reader.refuseUnknown([
      ...Object.keys(declaration.attributes),
      ...(declaration.global === 'named' ? ['name'] : []),
    ]);
    const config = await reader.readAll(declaration.attributes, context);
    if (!declaration.foreignContent) {
      config.content = await reader.readContent(declaration.content, context);
      if (!declaration.container) Object.assign(config, await this.buildChildren(node, declaration, reader));
    }
    if (reader.failed) throw new Skipped();
    const outerSite = this.cursor.site;
    this.cursor.site = { element: node };
    try {
      return await declaration.build(config, context);
    } catch (error) {
      if (!reader.awaitsValues) reader.fail(error, { element: node });
      throw new Skipped();
    } finally {
      this.cursor.site = outerSite;
    }
  }

  private async buildChildren(
    node: XmlElement,
    declaration: Element,
    reader: AttributeReader,
  ): Promise<Record<string, unknown>> {
    const places = Object.entries(declaration.children).map(
      ([name, slot]): Place => ({ name, slot, count: 0, values: [] }),
    );
    const parent = `<${node.qualifiedName}>`;
    let furthest = 0;
    let hasStrangers = false;
    for (const child of node.children.filter((candidate) => !isDocumentationElement(candidate, node))) {
      const matches = this.matches(child, places, declaration.namespace ?? node.namespace);
      const match = matches.find(({ place }) => place.count < place.slot.max) ?? matches[0];
      if (!match) {
        hasStrangers = reader.failed = true;
        await this.refuse(child, `inside ${parent}`);
        continue;
      }
      const { place, element, convert } = match;
      const position = places.indexOf(place);
      if (++place.count > place.slot.max) {
        reader.fail(new ConfigError('misplaced-element', `${parent} takes only one ${labelOf(place.slot)}`), {
          element: child,
        });
      } else if (declaration.ordered && position < furthest) {
        const message = `<${child.qualifiedName}> must come before any ${labelOf((places[furthest] as Place).slot)} in ${parent}`;
        reader.fail(new ConfigError('misplaced-element', message), { element: child });
      }
      furthest = Math.max(furthest, position);
      try {
        place.values.push(convert(await this.build(child, element, false)));
      } catch (error) {
        reader.fail(error, { element: child });
      }
    }
    for (const { slot, count } of hasStrangers ? [] : places) {
      if (count >= slot.min) continue;
      reader.fail(new ConfigError('missing-element', `${parent} needs a ${labelOf(slot)} inside it`), {
        element: node,
      });
    }
    return Object.fromEntries(places.map(({ name, slot, values }) => [name, slot.collect(values)]));
  }

  /** The places that take `child`, in the order of their declaration. */
  private matches(child: XmlElement, places: readonly Place[], parentNamespace: string): Match[] {
    return places.flatMap((place) =>
      place.slot.accepts.flatMap((accepted) => {
        const element = this.state.catalog.match(child, accepted, parentNamespace);
        if (!element) return [];
        const convert = (value: unknown): unknown =>
          accepted instanceof Kind ? element.kind.convertTo(accepted, value, originOf(child)) : value;
        return [{ place, element, convert }];
      }),
    );
  }

  private async refuse(node: XmlElement, place: string): Promise<void> {
    this.state.diagnostics.error(this.state.catalog.explainRefusal(node, place), node.location);
    await this.checkInside(node);
  }

  /** What is known inside an unknown element is still checked, so that one report lists all the work. */
  private async checkInside(node: XmlElement): Promise<void> {
    const { catalog, diagnostics } = this.state;
    for (const child of node.children) {
      const element = catalog.exported(child).find(({ container }) => !container);
      if (element)
        await this.build(child, element, false).catch((error) =>
          report(diagnostics, error, { element: child }),
        );
      else if (catalog.isNotYetSupported(child) || catalog.isUnknownNamespace(child, node))
        await this.refuse(child, 'here');
      else await this.checkInside(child);
    }
  }
}

interface Place {
  readonly name: string;
  readonly slot: Slot<unknown>;
  readonly values: unknown[];
  count: number;
}

interface Match {
  readonly place: Place;
  readonly element: Element;
  readonly convert: (value: unknown) => unknown;
}

function labelOf({ accepts }: Slot<unknown>): string {
  return accepts
    .map((accepted) => (accepted instanceof Kind ? accepted.label : `<${accepted.name}>`))
    .join(' or ');
}
