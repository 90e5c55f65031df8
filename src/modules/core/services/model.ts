import {
  boolean,
  ConfigError,
  type Element,
  EXCEPTION_STRATEGY,
  element,
  many,
  optional,
  SETTING,
  text,
} from '../../../sdk/index.js';
import { setDefaultResolver } from '../components/index.js';
import { ENTRY_POINT_RESOLVER } from '../components/resolvers.js';
import { defaultExceptionStrategy } from '../flows/flow.js';
import { type ModelDefaults, queueProfile, service } from './service.js';

export const models: Element[] = ['model', 'seda-model'].map((name) =>
  element(name, SETTING, {
    doc: 'Groups services, and gives them their defaults.',
    global: 'anonymous',
    attributes: {
      name: text('A label, by which a later model may extend this one.').default('main'),
      inherit: boolean('Takes the defaults of the earlier model of this name.').default(false),
    },
    children: {
      exceptionStrategy: optional(EXCEPTION_STRATEGY),
      resolver: optional(ENTRY_POINT_RESOLVER),
      services: many(service),
      capacity: optional(queueProfile),
    },
    async build(config, context) {
      const known = context.shared(service, () => new Map<string, ModelDefaults>());
      const parent = config.inherit ? known.get(config.name) : undefined;
      if (config.inherit && !parent) {
        throw new ConfigError('unknown-reference', `There is no earlier model named "${config.name}"`, {
          attribute: 'inherit',
        });
      }
      const defaults = {
        exceptionStrategy:
          config.exceptionStrategy ?? parent?.exceptionStrategy ?? (await defaultExceptionStrategy(context)),
        capacity: config.capacity ?? parent?.capacity,
        resolver: config.resolver ?? parent?.resolver,
      };
      known.set(config.name, defaults);
      if (defaults.resolver) setDefaultResolver(context.element, defaults.resolver);
      for (const finish of config.services) finish(defaults);
    },
  }),
);
