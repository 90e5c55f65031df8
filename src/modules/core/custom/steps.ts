import {
  acceptWith,
  BEAN,
  type Element,
  element,
  FILTER_METHODS,
  filter,
  firstMethod,
  fits,
  fullClassName,
  INTERCEPTOR,
  javaClass,
  PROCESSOR_METHODS,
  PROPERTIES,
  processor,
  processorOf,
  signaturesOf,
  TRANSFORMER_METHODS,
  text,
  transformer,
  transformWith,
  userObject,
} from '../../../sdk/index.js';

export const CLASS = { class: javaClass("The class, as one of the application's own ports.").required() };

function canRead(instance: object, payload: unknown): boolean {
  const method = firstMethod(instance, TRANSFORMER_METHODS) ?? '';
  const type = signaturesOf(instance).get(method)?.parameters[0];
  return type === undefined || fits(payload, fullClassName(type));
}

const customTransformer = transformer('custom-transformer', {
  doc: 'Replaces the payload with the result of `doTransform(payload, encoding)` or `transformMessage(message, encoding)`.',
  global: 'anonymous',
  nameAttributes: ['name'],
  attributes: { ...CLASS, name: text('Its name. One that is only found by type needs none.') },
  children: PROPERTIES,
  produces: 'same',
  build({ class: type, properties, ignoreBadInput }, context) {
    const get = userObject(type, properties, context, { methods: TRANSFORMER_METHODS });
    return (payload, charset, event) =>
      ignoreBadInput && !canRead(get(), payload) ? payload : transformWith(get(), event, charset, context);
  },
});

const customFilter = filter('custom-filter', {
  doc: 'Lets a message through if `accept(message)` returns true.',
  attributes: CLASS,
  children: PROPERTIES,
  build({ class: type, properties }, context) {
    const get = userObject(type, properties, context, { methods: FILTER_METHODS });
    return (event) => acceptWith(get(), event);
  },
});

const customProcessor = processor('custom-processor', {
  doc: 'Calls `process(event)`. A result of null ends the flow. With `process(event, next)`, the class runs the rest of the flow itself.',
  global: 'named',
  attributes: CLASS,
  children: PROPERTIES,
  build({ class: type, properties }, context) {
    const methods = [...PROCESSOR_METHODS, ...TRANSFORMER_METHODS];
    return processorOf(userObject(type, properties, context, { methods }), context);
  },
});

const customInterceptor = element('custom-interceptor', INTERCEPTOR, {
  doc: 'Calls `process(event, next)`, or `before(event)` and `after(event)`, around a component or the rest of the flow.',
  attributes: CLASS,
  children: PROPERTIES,
  build: ({ class: type, properties }, context) =>
    processorOf(userObject(type, properties, context, { methods: PROCESSOR_METHODS }), context),
});

const customAgent = element('custom-agent', BEAN, {
  doc: 'An object that is started and stopped with the application. In a redeployment, the old one stops before the new one starts.',
  global: 'named',
  topLevelOnly: true,
  attributes: CLASS,
  children: PROPERTIES,
  build({ class: type, properties }, context) {
    const exclusive = `agent:${context.environment.appName}:${context.name}`;
    return userObject(type, properties, context, { reach: { exclusive } });
  },
});

export const customSteps: Element[] = [
  customTransformer,
  customFilter,
  customProcessor,
  customInterceptor,
  customAgent,
];
