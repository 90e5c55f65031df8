import { messageOf } from '../../../base/errors.js';
import { javaClassName } from '../../../base/values.js';
import type { XmlElement } from '../../../config/xml-element.js';
import { Message } from '../../../payload/message.js';
import {
  andThen,
  attempt,
  BEAN,
  type BuildContext,
  COMPONENT,
  ConfigError,
  type Element,
  type Event,
  element,
  JavaException,
  type MaybePromise,
  many,
  optional,
  type Processor,
  type SlotValues,
  STOP,
  takeResult,
  text,
} from '../../../sdk/index.js';
import { binding, boundProperties } from './bindings.js';
import { noEntryPoint } from './entry-points.js';
import { INTERCEPTORS, intercepted } from './interceptors.js';
import {
  beanFactory,
  classFactory,
  type Lender,
  OBJECT_FACTORIES,
  type ObjectFactory,
} from './object-factories.js';
import { POOL_ATTRIBUTES, Pool, poolingProfile } from './pool.js';
import {
  ENTRY_POINT_RESOLVER,
  firstOf,
  type Invocation,
  legacyResolvers,
  type Resolver,
} from './resolvers.js';
import { SIMPLE_COMPONENTS } from './simple.js';

const defaultResolvers = new WeakMap<XmlElement, Resolver>();

/** For an element such as a model, whose resolver serves the components inside it that have none. */
export function setDefaultResolver(parent: XmlElement, resolver: Resolver): void {
  defaultResolvers.set(parent, resolver);
  for (const inner of parent.children) setDefaultResolver(inner, resolver);
}

function failed(cause: unknown, instance: object): never {
  const message = `${messageOf(cause)} (in the component ${javaClassName(instance)})`;
  throw new JavaException('org.mule.component.ComponentException', message, { cause });
}

/** As on Mule, null makes an empty message, and no result leaves the message as it is. */
function goOn({ result, stops }: Invocation, event: Event): unknown {
  if (result === null) {
    const { rootId } = event.message;
    event.message = new Message();
    event.message.rootId = rootId;
  } else {
    takeResult(result, event);
  }
  return stops ? STOP : undefined;
}

function calling(lender: Lender, resolver: Resolver): Processor {
  const invoke = (instance: object, event: Event): MaybePromise<unknown> => {
    const invocation = attempt(
      () => resolver(instance, event),
      (cause) => failed(cause, instance),
    );
    return andThen(invocation, (found) => {
      if (!found) throw noEntryPoint(instance, event.message.payload);
      return goOn(found, event);
    });
  };
  return (event) =>
    andThen(lender.borrow(), (instance) => {
      const outcome = attempt(
        () => invoke(instance, event),
        (error) =>
          andThen(lender.giveBack(instance), () => {
            throw error;
          }),
      );
      return andThen(outcome, (value) => andThen(lender.giveBack(instance), () => value));
    });
}

const CHILDREN = {
  ...INTERCEPTORS,
  resolver: optional(ENTRY_POINT_RESOLVER),
  factory: optional(...OBJECT_FACTORIES),
  bindings: many(binding),
};

const ATTRIBUTES = {
  class: text('The class, in place of a `prototype-object`.').map((name, context) =>
    classFactory(name.trim(), context),
  ),
};

type Parts = Partial<Pick<SlotValues<typeof CHILDREN>, 'resolver' | 'bindings'>>;

function componentOf(
  factory: ObjectFactory,
  { resolver, bindings = [] }: Parts,
  context: BuildContext,
  pooling: (lender: Lender) => Lender = (lender) => lender,
): Processor {
  const simple = SIMPLE_COMPONENTS.get(factory.className ?? '');
  if (simple && !factory.hasProperties && bindings.length === 0) return simple(context);
  const lender = pooling(factory.lender(boundProperties(bindings), context));
  const legacy = firstOf(legacyResolvers(context));
  const inherited: Resolver = (instance, event) =>
    (defaultResolvers.get(context.element) ?? legacy)(instance, event);
  return calling(lender, resolver ?? inherited);
}

/** The component that a class name stands for: one of Mule's simple ones, or a port. */
export function componentOfClass(className: string, context: BuildContext): Processor {
  return componentOf(classFactory(className.trim(), context), {}, context);
}

export function componentOfBean(name: string, context: BuildContext): Processor {
  return componentOf(beanFactory(context.lookUpLater(name.trim(), BEAN)), {}, context);
}

/** With neither, the component passes the message on. */
function chosen(
  ofClass: ObjectFactory | undefined,
  inner: ObjectFactory | undefined,
  context: BuildContext,
): ObjectFactory {
  if (ofClass && inner) throw new ConfigError('invalid-value', 'Give either "class" or an object inside');
  return ofClass ?? inner ?? classFactory('org.mule.component.simple.PassThroughComponent', context);
}

const component = element('component', COMPONENT, {
  doc: "Calls one of the application's own classes: its `onCall`, or else the public method that takes the payload. The result becomes the payload.",
  attributes: ATTRIBUTES,
  children: CHILDREN,
  build(config, context) {
    const work = componentOf(chosen(config.class, config.factory, context), config, context);
    return intercepted(work, config.interceptors, context);
  },
});

const pooledComponent = element('pooled-component', COMPONENT, {
  doc: 'A component whose objects are used again, each by one message at a time.',
  attributes: ATTRIBUTES,
  children: { ...CHILDREN, profile: optional(poolingProfile) },
  async build(config, context) {
    const settings = config.profile ?? (await context.parseAttributes(POOL_ATTRIBUTES, new Map()));
    const factory = chosen(config.class, config.factory, context);
    const work = componentOf(factory, config, context, (lender) => new Pool(lender, settings, context));
    return intercepted(work, config.interceptors, context);
  },
});

export const components: Element[] = [component, pooledComponent];
