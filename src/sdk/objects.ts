import { ConfigError } from '../base/config-error.js';
import { andThen, attempt, type MaybePromise, mapInOrder } from '../base/maybe-promise.js';
import { javaClassName } from '../base/values.js';
import { userFrames } from '../engine/failure.js';
import type { Interceptor } from '../engine/processor.js';
import { many, type Slot } from './children.js';
import type { BuildContext, ClassReference, Service } from './context.js';
import { Kind, PROCESSOR, type ProcessorStep } from './kind.js';
import { discover } from './ported/discovery.js';
import { assign, callIfPresent, methodOf } from './ported/members.js';
import { muleContextOf } from './ported/mule-context.js';
import { firstMethod } from './ported/roles.js';

/** Makes a value at run time. `making` holds the beans that wait for it, so that a cycle is noticed. */
export type Recipe = (making?: readonly object[]) => MaybePromise<unknown>;

/** A value in a configuration. */
export interface ConfiguredValue {
  readonly make: Recipe;
  /** Set if it is written as plain text. */
  readonly text?: string;
}

export const CONFIGURED_VALUE: Kind<ConfiguredValue> = new Kind('Spring value');

export interface ConfiguredEntry {
  readonly key: ConfiguredValue;
  readonly value: ConfiguredValue;
}

export const MAP_ENTRY: Kind<ConfiguredEntry> = new Kind('<spring:entry>');

export interface ObjectProperty {
  readonly name: string;
  readonly value: Recipe;
  /** Set if it is written as plain text. */
  readonly text?: string | undefined;
}

export const OBJECT_PROPERTY: Kind<ObjectProperty> = new Kind('<spring:property>');

/** Spread this into the children of an element that configures an object. */
export const PROPERTIES: { readonly properties: Slot<ObjectProperty[]> } = {
  properties: many(OBJECT_PROPERTY),
};

export const COMPONENT: Kind<ProcessorStep> = new Kind<ProcessorStep>('component').alsoServesAs(
  PROCESSOR,
  (step) => step,
);

export const INTERCEPTOR: Kind<Interceptor> = new Kind<Interceptor>('interceptor').alsoServesAs(
  PROCESSOR,
  (action, origin) => ({ action, origin }),
);

export function setProperties(
  instance: unknown,
  properties: readonly ObjectProperty[],
  making?: readonly object[],
): MaybePromise<unknown> {
  return mapInOrder(properties, ({ name, value }) =>
    andThen(value(making), (made) => assign(instance, name, made)),
  );
}

/** Calls those of these methods that the object has. */
export function callLifecycle(instance: unknown, ...methods: string[]): MaybePromise<void> {
  return andThen(
    mapInOrder(methods, (method) => callIfPresent(instance, method)),
    () => undefined,
  );
}

/** Readies an object of the user's whose properties are set. */
export function initialise(instance: unknown, context: BuildContext): MaybePromise<void> {
  methodOf(instance, 'setMuleContext')?.(muleContextOf(context));
  return callLifecycle(instance, 'afterPropertiesSet', 'initialise');
}

/** A new, initialised instance. At run time only. */
export function instantiate(
  type: ClassReference,
  properties: readonly ObjectProperty[],
  context: BuildContext,
): MaybePromise<object> {
  const instance = new (type.load())();
  return andThen(setProperties(instance, properties), () =>
    andThen(initialise(instance, context), () => instance),
  );
}

/** Runs the user's code during deployment. A failure names the user's own line. */
export function deploying<T>(work: () => MaybePromise<T>): MaybePromise<T> {
  return attempt(work, (error) => {
    if (!(error instanceof Error) || error instanceof ConfigError) throw error;
    throw new ConfigError('start-failed', [error.message, ...userFrames(error).slice(0, 1)].join(' '));
  });
}

/** Fails the deployment unless the object has one of these methods. */
export function requireMethod(instance: unknown, methods: readonly string[]): void {
  if (methods.length === 0 || firstMethod(instance, methods)) return;
  throw new ConfigError(
    'start-failed',
    `${javaClassName(instance)} needs the method ${methods.join(' or ')}`,
  );
}

/** Checks at deployment that a bean can play a role. */
export function beanWith(
  bean: () => unknown,
  methods: readonly string[],
  context: BuildContext,
): () => unknown {
  muleContextOf(context);
  context.manage({ prepare: () => deploying(async () => requireMethod(await bean(), methods)) });
  return bean;
}

export interface UserObjectOptions {
  /** The class must have at least one of these. */
  readonly methods?: readonly string[];
  /** By default it is started before the flows, and stopped after their last message. */
  readonly reach?: Service['reach'];
}

/**
 * One instance of the user's class, with its properties set. It is made in `prepare`, and started, stopped and
 * disposed with the application. The function gives it from then on.
 */
export function userObject(
  type: ClassReference,
  properties: readonly ObjectProperty[],
  context: BuildContext,
  { methods = [], reach = 'internal' }: UserObjectOptions = {},
): () => object {
  let instance: object | undefined;
  muleContextOf(context);
  context.manage({
    reach,
    prepare: () =>
      deploying(async () => {
        instance = await instantiate(type, properties, context);
        requireMethod(instance, methods);
        await discover(instance, context);
      }),
    start: () => deploying(() => callLifecycle(instance, 'start')),
    stop: () => callLifecycle(instance, 'stop'),
    dispose: () => callLifecycle(instance, 'dispose', 'destroy'),
  });
  return () => {
    if (!instance) throw new ConfigError('start-failed', `${type.name} could not be created`);
    return instance;
  };
}
