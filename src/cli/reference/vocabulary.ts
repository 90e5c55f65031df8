import { BUILT_IN_MODULES } from '../../application/built-in-modules.js';
import { type Attribute, text } from '../../sdk/attribute.js';
import type { Accepted } from '../../sdk/children.js';
import type { Element } from '../../sdk/element.js';
import { Kind } from '../../sdk/kind.js';
import type { Module } from '../../sdk/module.js';

/** An element, with the module whose namespace it is in. */
export interface Placed {
  readonly module: Module;
  readonly element: Element;
}

const NAME = text('The name by which other elements refer to it. It is required at the top level.');

export function attributesOf({ attributes, global }: Element): [string, Attribute<unknown>][] {
  return Object.entries(global === 'named' ? { name: NAME, ...attributes } : attributes);
}

/** All the built-in declarations, for the generators of the schemas and the reference pages. */
export class Vocabulary {
  readonly exported: readonly Placed[];

  private constructor(readonly modules: readonly Module[]) {
    this.exported = modules.flatMap((module) => module.elements.map((element) => ({ module, element })));
  }

  static async load(): Promise<Vocabulary> {
    const loaded = await Promise.all(BUILT_IN_MODULES.map(({ load }) => load()));
    return new Vocabulary(loaded.flatMap(({ modules }) => modules));
  }

  get topLevel(): Placed[] {
    return this.exported.filter(({ element }) => element.global ?? element.container);
  }

  /** The elements that a slot of an element of `parent` means by `accepted`. */
  resolve(accepted: Accepted<unknown>, parent: Module): Placed[] {
    if (accepted instanceof Kind) {
      return this.exported.filter(({ element }) => !element.topLevelOnly && element.kind.servesAs(accepted));
    }
    const module = this.modules.find(({ namespace }) => namespace === accepted.namespace) ?? parent;
    return [{ module, element: accepted }];
  }

  childrenOf({ module, element }: Placed): Placed[] {
    if (element.container) return this.topLevel;
    return Object.values(element.children).flatMap(({ accepts }) =>
      accepts.flatMap((accepted) => this.resolve(accepted, module)),
    );
  }

  /** Every element once, those that exist only inside others too. */
  get all(): Placed[] {
    const found: Placed[] = [];
    const add = (placed: Placed): void => {
      if (!found.some(({ module, element }) => module === placed.module && element === placed.element))
        found.push(placed);
    };
    this.exported.forEach(add);
    for (const placed of found) this.childrenOf(placed).forEach(add);
    return found;
  }
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))))) {
    groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  }
  return groups;
}
