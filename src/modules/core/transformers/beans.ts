import { asMap, stringOf } from '../../../base/values.js';
import {
  andThen,
  BEAN,
  type BuildContext,
  type ClassReference,
  ConfigError,
  child,
  type Element,
  javaClass,
  lateReference,
  type MaybePromise,
  mapInOrder,
  some,
  text,
  transformer,
  transformerError,
} from '../../../sdk/index.js';
import { ARGUMENT_ATTRIBUTES, buildArgument } from './expressions.js';

const beanToMap = transformer('bean-to-map-transformer', {
  doc: "Makes a map of an object's public fields and getters.",
  build: async () => (await import('../../../languages/bean-properties.js')).propertiesOf,
});

/** As on Mule, the entry `className` may choose the class, but here only among the subclasses of `base`. */
function instantiate(base: ClassReference, chosen: unknown, { classes }: BuildContext): object {
  const type = base.load();
  if (chosen == null || chosen === base.name) return new type();
  const subclass = classes.find(stringOf(chosen))?.load();
  if (subclass?.prototype instanceof type) return new subclass();
  throw transformerError(`The map's className, ${stringOf(chosen)}, is not a subclass of ${base.name}`);
}

const mapToBean = transformer('map-to-bean-transformer', {
  doc: 'Makes an object of `returnClass`, and sets its properties from the entries of a map.',
  accepts: (payload) => asMap(payload) !== undefined,
  readsAs: [],
  async build({ returnClass }, context) {
    if (returnClass === undefined)
      throw new ConfigError('missing-attribute', '<map-to-bean-transformer> needs a returnClass');
    const base = context.classes.require(returnClass.trim());
    const { populate } = await import('../../../languages/bean-properties.js');
    return (payload) => {
      const entries = new Map(asMap(payload));
      const bean = instantiate(base, entries.get('className'), context);
      entries.delete('className');
      return populate(bean, Array.from(entries));
    };
  },
});

const beanProperty = child('bean-property', {
  doc: 'One property of the object.',
  attributes: { 'property-name': text('Its name.').required(), ...ARGUMENT_ATTRIBUTES },
  build: async (config, context) => ({
    name: config['property-name'],
    read: await buildArgument(config, context),
  }),
});

const beanBuilder = transformer('bean-builder-transformer', {
  doc: 'Makes an object, and sets its properties from expressions.',
  attributes: {
    beanClass: javaClass('The class of the object.'),
    'beanFactory-ref': lateReference(BEAN, 'A bean whose `getInstance()` makes the object.'),
  },
  children: { properties: some(beanProperty) },
  async build({ beanClass, 'beanFactory-ref': factory, properties }) {
    if (!beanClass && !factory) {
      throw new ConfigError(
        'missing-attribute',
        '<bean-builder-transformer> needs a beanClass or a beanFactory-ref',
      );
    }
    const { populate } = await import('../../../languages/bean-properties.js');
    const { callMethod } = await import('../../../languages/jdk/index.js');
    const create = (): MaybePromise<unknown> =>
      beanClass ? new (beanClass.load())() : callMethod(factory?.()(), 'getInstance', []);
    return (_payload, _charset, event) => {
      const entries = mapInOrder(properties, ({ name, read }) =>
        andThen(read(event), (value) => [name, value] as const),
      );
      return andThen(entries, (values) => andThen(create(), (bean) => populate(bean, values)));
    };
  },
});

export const beanTransformers: Element[] = [beanToMap, mapToBean, beanBuilder];
