import { stringOf } from '../../../base/values.js';
import {
  type Attributes,
  andThen,
  type BuildContext,
  boolean,
  callUser,
  callWithValues,
  child,
  type Element,
  type Event,
  EventView,
  element,
  javaClass,
  Kind,
  type MaybePromise,
  many,
  methodOf,
  muleEvent,
  optional,
  PROPERTIES,
  some,
  text,
  userObject,
} from '../../../sdk/index.js';
import { argumentsOf, bestFits, type Candidate, candidateNamed, candidatesOf } from './entry-points.js';

export interface Invocation {
  readonly result: unknown;
  /** The component asked for the flow to end here. */
  readonly stops?: boolean;
}

/** Calls the method that it finds for the event. Gives undefined if it finds none. */
export type Resolver = (instance: object, event: Event) => MaybePromise<Invocation | undefined>;

export const ENTRY_POINT_RESOLVER: Kind<Resolver> = new Kind('entry point resolver');

export function firstOf(resolvers: readonly Resolver[]): Resolver {
  return resolvers.reduceRight<Resolver>(
    (next, resolver) => (instance, event) =>
      andThen(resolver(instance, event), (found) => found ?? next(instance, event)),
    () => undefined,
  );
}

/** Makes a resolver that calls the only candidate that `choose` leaves. */
function choosing(
  choose: (instance: object, values: readonly unknown[], event: Event) => readonly Candidate[],
  context: BuildContext,
  valuesOf: (payload: unknown) => readonly unknown[] = argumentsOf,
): Resolver {
  return (instance, event) => {
    const values = valuesOf(event.message.payload);
    const [only, ...others] = choose(instance, values, event);
    if (!only || others.length > 0) return undefined;
    const given = values.length === 0 && only.count > 0 ? [null] : values;
    return andThen(callWithValues(instance, only.name, given, event, context), (result) => ({ result }));
  };
}

function callable(context: BuildContext): Resolver {
  return (instance, event) => {
    if (!methodOf(instance, 'onCall')) return undefined;
    const view = muleEvent(event, context);
    return andThen(callUser(instance, 'onCall', view), (result) => ({
      result,
      stops: EventView.stopsFlow(view),
    }));
  };
}

/** The name may come from a sender, so it reaches only the methods that could take a message anyway. */
function byProperty(property: string, context: BuildContext): Resolver {
  return choosing((instance, _values, { message, variables }) => {
    const name = variables.get(property) ?? message.inbound.get(property);
    if (name === undefined || stringOf(message.inbound.get('MULE_IGNORE_METHOD')) === 'true') return [];
    variables.delete(property);
    return candidatesOf(instance).filter((candidate) => candidate.name === stringOf(name));
  }, context);
}

const except = (instance: object, excluded: readonly string[]): Candidate[] =>
  candidatesOf(instance).filter(({ name }) => !excluded.includes(name));

const named = (instance: object, names: readonly string[]): Candidate[] =>
  names.flatMap((name) => candidateNamed(instance, name) ?? []);

function byReflection(excluded: readonly string[], context: BuildContext): Resolver {
  return choosing((instance, values) => bestFits(except(instance, excluded), values), context);
}

/** What a component has unless it says otherwise. */
export function legacyResolvers(context: BuildContext): Resolver[] {
  return [byProperty('method', context), callable(context), byReflection([], context)];
}

const methodElement = (name: string, doc: string): Element<string> =>
  child(name, {
    doc,
    attributes: { method: text('The name of the method.').required() },
    build: ({ method }) => method.trim(),
  });

const include = methodElement('include-entry-point', 'A method that may be called.');

const VOID_METHODS = {
  acceptVoidMethods: boolean(
    'A method that returns nothing is always accepted, so `false` gives a warning.',
  ).map((accepts, context) => {
    if (!accepts) context.warn('no-effect', 'A method that returns nothing is accepted all the same');
  }),
} satisfies Attributes;

const EXCLUSIONS = {
  objectMethods: optional(
    child('exclude-object-methods', {
      doc: "Leaves out `Object`'s methods, as is the default.",
      build: () => true,
    }),
  ),
  excluded: many(methodElement('exclude-entry-point', 'A method that is never called.')),
};

function byShape(name: string, doc: string, count: number): Element {
  return element(name, ENTRY_POINT_RESOLVER, {
    doc,
    attributes: {
      ...VOID_METHODS,
      enableDiscovery: boolean('With no method included, looks among the public ones.').default(true),
    },
    children: { ...EXCLUSIONS, included: many(include) },
    build({ enableDiscovery, excluded, included }, context) {
      const choose = (instance: object): Candidate[] => {
        const discovered = enableDiscovery ? except(instance, excluded) : [];
        const all = included.length > 0 ? named(instance, included) : discovered;
        return all
          .filter((candidate) => candidate.count === count)
          .slice(0, included.length > 0 ? 1 : undefined);
      };
      return choosing(choose, context, (payload) => (count === 0 ? [] : [argumentsOf(payload)]));
    },
  });
}

function custom(name: string): Element {
  return element(name, ENTRY_POINT_RESOLVER, {
    doc: "Calls the application's own `invoke(component, event)`, which returns `{ result }`, or null if it finds no method.",
    attributes: { class: javaClass('The class.').required() },
    children: PROPERTIES,
    build({ class: type, properties }, context) {
      const get = userObject(type, properties, context, { methods: ['invoke'] });
      return (instance, event) =>
        andThen(callUser(get(), 'invoke', instance, muleEvent(event, context)), (answer) => {
          if (answer == null) return undefined;
          if (typeof answer === 'object' && 'result' in answer) return { result: answer.result };
          throw new TypeError(`invoke of ${type.name} must return { result } or null`);
        });
    },
  });
}

export const resolverElements: Element[] = [
  element('callable-entry-point-resolver', ENTRY_POINT_RESOLVER, {
    doc: 'Calls `onCall(event)`.',
    build: (_config, context) => callable(context),
  }),
  element('property-entry-point-resolver', ENTRY_POINT_RESOLVER, {
    doc: 'Calls the method that a flow variable or an inbound property names.',
    attributes: {
      ...VOID_METHODS,
      property: text('The name of the variable or property.').default('method'),
    },
    build: ({ property }, context) => byProperty(property, context),
  }),
  element('method-entry-point-resolver', ENTRY_POINT_RESOLVER, {
    doc: 'Calls the first of the included methods that takes the payload.',
    attributes: VOID_METHODS,
    children: { included: some(include) },
    build: ({ included }, context) =>
      choosing((instance, values) => bestFits(named(instance, included), values).slice(0, 1), context),
  }),
  element('reflection-entry-point-resolver', ENTRY_POINT_RESOLVER, {
    doc: 'Calls the only public method that takes the payload.',
    attributes: VOID_METHODS,
    children: EXCLUSIONS,
    build: ({ excluded }, context) => byReflection(excluded, context),
  }),
  byShape('array-entry-point-resolver', 'Calls a method that takes all the arguments as one array.', 1),
  byShape('no-arguments-entry-point-resolver', 'Calls a method that has no parameters.', 0),
  custom('custom-entry-point-resolver'),
  custom('custom-entry-point-resolver-set'),
  element('entry-point-resolver-set', ENTRY_POINT_RESOLVER, {
    doc: 'Tries its resolvers in turn.',
    children: { resolvers: many(ENTRY_POINT_RESOLVER) },
    build: ({ resolvers }) => firstOf(resolvers),
  }),
  element('legacy-entry-point-resolver-set', ENTRY_POINT_RESOLVER, {
    doc: 'Tries the `method` property, `onCall` and reflection, and then its own resolvers.',
    children: { resolvers: many(ENTRY_POINT_RESOLVER) },
    build: ({ resolvers }, context) => firstOf([...legacyResolvers(context), ...resolvers]),
  }),
];
