import { isPlainObject } from '../../base/values.js';
import {
  andThen,
  type BuildContext,
  ConfigError,
  callLifecycle,
  discover,
  initialise,
  java,
  type MaybePromise,
  mapInOrder,
  methodOf,
  muleContextOf,
  type Recipe,
  setProperties,
  typedArguments,
} from '../../sdk/index.js';
import type { Argument, Template } from './kinds.js';
import type { Life } from './singleton.js';

/** Spring picks a constructor by converting the text. These classes take a number or a flag. */
const ARGUMENT_TYPES = new Map([
  ['java.util.concurrent.atomic.AtomicInteger', 'int'],
  ['java.util.concurrent.atomic.AtomicLong', 'long'],
  ['java.util.concurrent.atomic.AtomicBoolean', 'boolean'],
]);

/** Those with an index take their places, and the others fill the gaps. */
function inOrder(parameters: readonly Argument[]): Recipe[] {
  const unplaced = parameters.filter(({ index }) => index === undefined);
  return parameters.map((_, place) => {
    const found = parameters.find(({ index }) => index === place) ?? unplaced.shift();
    if (!found) throw new ConfigError('invalid-value', `No constructor argument has the index ${place}`);
    return found.value.make;
  });
}

type Create = (values: unknown[], making: readonly object[] | undefined) => MaybePromise<unknown>;

function creator(template: Template, context: BuildContext): Create {
  const { className, factory, factoryMethod } = template;
  const { environment } = context;
  const { callMethod, configuredClass, construct, convert } = java();
  if (factory && factoryMethod) {
    return (values, making) =>
      andThen(factory(making), (owner) =>
        callMethod(owner, factoryMethod, typedArguments(owner, factoryMethod, values)),
      );
  }
  if (className === undefined || factory) {
    throw new ConfigError(
      'missing-attribute',
      'A bean needs a class, or a factory-bean and a factory-method',
    );
  }
  const type = configuredClass(className, environment);
  if (!factoryMethod && !type.declaration.construct) {
    throw new ConfigError('invalid-value', `${className} has no constructor`, { attribute: 'class' });
  }
  const argumentType = ARGUMENT_TYPES.get(className);
  return (texts) => {
    const owner = environment.hasClass(className) ? environment.loadClass(className) : undefined;
    const values = argumentType
      ? texts.map((value) => convert(value, argumentType))
      : typedArguments(owner, factoryMethod ?? 'new', texts);
    return factoryMethod ? callMethod(type, factoryMethod, values) : construct(type, values);
  };
}

/** The JDK's objects have no lifecycle, whatever their methods are called. */
function isPorted(instance: unknown, { environment }: BuildContext): boolean {
  const { name } = java().classOf(instance);
  return environment.hasClass(name) || (name === 'java.lang.Object' && !isPlainObject(instance));
}

export function lifeOf(template: Template, dependencies: readonly Recipe[], context: BuildContext): Life {
  const { initMethod, destroyMethod, properties } = template;
  const create = creator(template, context);
  if (template.factory || context.environment.hasClass(template.className ?? '')) muleContextOf(context);
  const parameters = inOrder(template.parameters);
  const phase = (instance: unknown, ...methods: string[]): MaybePromise<void> =>
    isPorted(instance, context) ? callLifecycle(instance, ...methods) : undefined;
  /** A method that the lifecycle calls by its name is not called twice. */
  const callNamed = (instance: unknown, method: string | undefined, usual: string[]): unknown =>
    method && !(usual.includes(method) && methodOf(instance, method) && isPorted(instance, context))
      ? java().callMethod(instance, method, [])
      : undefined;
  return {
    create: (making) =>
      andThen(
        mapInOrder([...dependencies, ...parameters], (make) => make(making)),
        (values) => create(values.slice(dependencies.length), making),
      ),
    configure(instance, making) {
      const steps = [
        () => setProperties(instance, properties, making),
        () => (isPorted(instance, context) ? initialise(instance, context) : undefined),
        () => callNamed(instance, initMethod, ['afterPropertiesSet', 'initialise']),
      ];
      // Spring's FactoryBean stands for what it makes.
      const product = methodOf(instance, 'getObjectType') && methodOf(instance, 'getObject');
      return andThen(
        mapInOrder(steps, (step) => step()),
        () => (product ? product() : instance),
      );
    },
    publish: (instance) => (isPorted(instance, context) ? discover(instance as object, context) : undefined),
    start: (instance) => (initMethod === 'start' ? undefined : phase(instance, 'start')),
    stop: (instance) => (destroyMethod === 'stop' ? undefined : phase(instance, 'stop')),
    dispose: (instance) =>
      andThen(phase(instance, 'dispose', 'destroy'), () =>
        callNamed(instance, destroyMethod, ['dispose', 'destroy']),
      ),
  };
}
