import type { MaybePromise } from '../base/maybe-promise.js';
import type { Filter, Interceptor, Processor } from '../engine/processor.js';
import type { Source } from '../engine/source.js';
import type { Attribute, Attributes, AttributeValues } from './attribute.js';
import type { Slots, SlotValues } from './children.js';
import type { BuildContext } from './context.js';
import { FILTER, Kind, type PlacedSource, PROCESSOR, type ProcessorStep, SOURCE } from './kind.js';
import type { ResolveHook } from './resolve.js';

export type Dialect = 'mule3' | 'mule4';

interface Traits {
  /** One or two sentences, for the reference page and for editors. */
  readonly doc: string;
  readonly dialects?: readonly Dialect[];
  /**
   * It may stand at the top level. A `named` one has a `name` attribute, which is required there. An `anonymous`
   * one is registered under whichever of its `nameAttributes` it is given.
   */
  readonly global?: 'named' | 'anonymous';
  readonly nameAttributes?: readonly string[];
  /** Others may refer to it by its kind, but no parent takes it by its kind. */
  readonly topLevelOnly?: boolean;
  /** Its children are top-level elements in their turn. */
  readonly container?: boolean;
  /** It is built before the other top-level elements, because it changes how they are built. */
  readonly early?: boolean;
  /** Its children must come in the order of their slots. */
  readonly ordered?: boolean;
  /** Its content is a document of another vocabulary, which `build` reads from `context.element`. */
  readonly foreignContent?: boolean;
  /** It takes part in the resolve step, where files are imported and placeholders get their values. */
  readonly resolve?: ResolveHook;
}

type Config<A extends Attributes, S extends Slots, C> = AttributeValues<A> &
  SlotValues<S> & { readonly content: C };

export interface ElementSpec<A extends Attributes, S extends Slots, C, T> extends Traits {
  readonly attributes?: A;
  readonly children?: S;
  /** The element's text, typed like an attribute. Blank text counts as absent. */
  readonly content?: Attribute<C>;
  /** Must not connect to anything, or run the user's code: `esb check` calls it. Use `context.manage` for that. */
  readonly build: (config: Config<A, S, C>, context: BuildContext) => MaybePromise<T>;
}

/** Everything about one XML element. Validation, types, the XSD and the reference page all come from it. */
export interface Element<T = unknown> extends Traits {
  readonly name: string;
  readonly kind: Kind<T>;
  readonly attributes: Attributes;
  readonly children: Slots;
  readonly content?: Attribute<unknown>;
  /** For a child that belongs to another namespace than its parent. */
  readonly namespace?: string;
  readonly build: (config: Record<string, unknown>, context: BuildContext) => MaybePromise<T>;
}

type None = Record<never, never>;

export function element<T, A extends Attributes = None, S extends Slots = None, C = undefined>(
  name: string,
  kind: Kind<T>,
  spec: ElementSpec<A, S, C, NoInfer<T>>,
): Element<T> {
  return {
    ...spec,
    name,
    kind,
    attributes: spec.attributes ?? {},
    children: spec.children ?? {},
    build: (config, context) => spec.build(config as Config<A, S, C>, context),
  };
}

/** An element that exists only inside the parents that list it. */
export function child<T, A extends Attributes = None, S extends Slots = None, C = undefined>(
  name: string,
  spec: ElementSpec<A, S, C, T>,
): Element<T> {
  return element(name, new Kind<T>(`<${name}>`), spec);
}

export function inNamespace<T>(namespace: string, declared: Element<T>): Element<T> {
  return { ...declared, namespace };
}

export function processor<A extends Attributes = None, S extends Slots = None, C = undefined>(
  name: string,
  spec: ElementSpec<A, S, C, Processor | Interceptor>,
): Element<ProcessorStep> {
  return element(name, PROCESSOR, {
    ...spec,
    build: async (config, context) => ({ action: await spec.build(config, context), origin: context.origin }),
  });
}

export function filter<A extends Attributes = None, S extends Slots = None, C = undefined>(
  name: string,
  spec: ElementSpec<A, S, C, Filter>,
): Element<Filter> {
  return element(name, FILTER, { global: 'named', ...spec });
}

export function source<A extends Attributes = None, S extends Slots = None, C = undefined>(
  name: string,
  spec: ElementSpec<A, S, C, Source>,
): Element<readonly PlacedSource[]> {
  return element(name, SOURCE, {
    ...spec,
    build: async (config, context) => [{ source: await spec.build(config, context), origin: context.origin }],
  });
}
