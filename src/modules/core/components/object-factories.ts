import { stringOf } from '../../../base/values.js';
import {
  andThen,
  BEAN,
  type BuildContext,
  type ClassReference,
  ConfigError,
  callLifecycle,
  child,
  compiledSignatures,
  deploying,
  type Element,
  instantiate,
  lateReference,
  MAP_ENTRY,
  type MaybePromise,
  many,
  muleContextOf,
  type ObjectProperty,
  setProperties,
  text,
  userObject,
} from '../../../sdk/index.js';
import { requireProperty } from '../../../sdk/ported/members.js';
import { SIMPLE_COMPONENTS } from './simple.js';

/** Lends the object that takes a message. */
export interface Lender {
  borrow(): MaybePromise<object>;
  giveBack(instance: object): MaybePromise<void>;
}

/** Where a component's objects come from. */
export interface ObjectFactory {
  /** Set unless the object is a bean. */
  readonly className?: string;
  readonly hasProperties?: boolean;
  /** While loading only. `more` are set after the factory's own properties. */
  lender(more: readonly ObjectProperty[], context: BuildContext): Lender;
}

/** Only an object shows its fields. This one is never initialised, and takes no message. */
function checkProperties(type: ClassReference, properties: readonly ObjectProperty[]): void {
  const own = properties.filter(({ name }) => !name.includes('.'));
  if (own.length === 0) return;
  const sample = new (type.load())();
  for (const { name } of own) requireProperty(sample, name);
}

/** As on Mule, each object lives through its whole lifecycle for one message. */
function perMessage(
  type: ClassReference,
  properties: readonly ObjectProperty[],
  context: BuildContext,
): Lender {
  muleContextOf(context);
  context.manage({
    prepare: () =>
      deploying(async () => {
        await compiledSignatures(type.load(), context);
        checkProperties(type, properties);
      }),
  });
  return {
    borrow: () =>
      andThen(instantiate(type, properties, context), (made) =>
        andThen(callLifecycle(made, 'start'), () => made),
      ),
    giveBack: (instance) => callLifecycle(instance, 'stop', 'dispose'),
  };
}

function shared(type: ClassReference, properties: readonly ObjectProperty[], context: BuildContext): Lender {
  return { borrow: userObject(type, properties, context), giveBack: () => undefined };
}

export function classFactory(
  className: string,
  context: BuildContext,
  properties: readonly ObjectProperty[] = [],
  lend: typeof perMessage = perMessage,
): ObjectFactory {
  const type = SIMPLE_COMPONENTS.has(className) ? undefined : context.classes.require(className);
  return {
    className,
    hasProperties: properties.length > 0,
    lender(more, at) {
      if (type) return lend(type, [...properties, ...more], at);
      throw new ConfigError('unsupported-element', `${className} takes no properties or bindings here`);
    },
  };
}

export function beanFactory(bean: () => () => unknown): ObjectFactory {
  return {
    lender(more, context) {
      muleContextOf(context);
      const bound = new WeakSet<object>();
      const bind = (instance: object): MaybePromise<object> => {
        if (more.length === 0 || bound.has(instance)) return instance;
        bound.add(instance);
        return andThen(setProperties(instance, more), () => instance);
      };
      return {
        borrow: () => andThen(bean()(), (instance) => bind(instance as object)),
        giveBack: () => undefined,
      };
    },
  };
}

const property = child('property', {
  doc: 'Sets a property of the object.',
  attributes: {
    key: text('The property.').required(),
    value: text('Its value, as text.'),
    'value-ref': lateReference(BEAN, 'Its value, as a bean.'),
  },
  build({ key, value, 'value-ref': bean }): ObjectProperty[] {
    if ((value === undefined) === (bean === undefined)) {
      throw new ConfigError('invalid-value', 'Give either "value" or "value-ref"');
    }
    return [{ name: key, value: () => (bean ? bean()() : value) }];
  },
});

const propertyMap = child('properties', {
  doc: 'Sets a property of the object for each `spring:entry`.',
  children: { entries: many(MAP_ENTRY) },
  build: ({ entries }): ObjectProperty[] =>
    entries.map(({ key, value }) => ({ name: stringOf(key.text), value: value.make })),
});

const ofClass = (name: string, doc: string, lend: typeof perMessage): Element<ObjectFactory> =>
  child(name, {
    doc,
    attributes: { class: text('The class.').required() },
    children: { properties: many(property, propertyMap) },
    build: (config, context) => classFactory(config.class.trim(), context, config.properties.flat(), lend),
  });

export const OBJECT_FACTORIES: readonly Element<ObjectFactory>[] = [
  ofClass('singleton-object', 'One object takes all the messages.', shared),
  ofClass('prototype-object', 'Each message gets a new object.', perMessage),
  child('spring-object', {
    doc: 'A bean takes the messages.',
    attributes: { bean: lateReference(BEAN, 'Its name.').required() },
    children: { properties: many(property, propertyMap) },
    build({ bean, properties }): ObjectFactory {
      const factory = beanFactory(bean);
      return { lender: (more, context) => factory.lender([...properties.flat(), ...more], context) };
    },
  }),
];
