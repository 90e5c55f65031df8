import { ENDPOINT } from '../../../../sdk/endpoint-definition.js';
import {
  COMPONENT,
  ConfigError,
  chain,
  oneOf,
  optional,
  type Processor,
  reference,
  text,
} from '../../../../sdk/index.js';
import { componentOfBean, componentOfClass } from '../../components/index.js';
import { address, INBOUND, inboundOf } from './endpoints.js';
import { pattern, TRANSFORMER_REFS, transformerSteps } from './pattern.js';

export const simpleService = pattern('simple-service', {
  doc: 'Answers the requests at an endpoint with the results of a component.',
  attributes: {
    address: address('The address to receive at.'),
    'endpoint-ref': reference(ENDPOINT, 'A global endpoint to receive at.'),
    ...TRANSFORMER_REFS,
    'component-class': text('The class of the component.'),
    'component-ref': text('A bean to use as the component.'),
    type: oneOf(['direct', 'jax-ws', 'jax-rs'], 'Only `direct` is supported yet.').map((type) => {
      if (type !== 'direct')
        throw new ConfigError('unsupported-attribute', `A ${type} service is not supported yet`);
    }),
  },
  children: { ...INBOUND.children, component: optional(COMPONENT) },
  alternatives: [
    ['address', 'endpoint-ref', 'inbound-endpoint'],
    ['component-class', 'component-ref', 'component'],
  ],
  async compose(config, context) {
    const ways = { ...config, inboundAddress: config.address, 'inboundEndpoint-ref': config['endpoint-ref'] };
    const source = await inboundOf(ways, 'request-response', context);
    const { component, 'component-ref': bean, 'component-class': className = '' } = config;
    const named = (): Processor =>
      bean === undefined ? componentOfClass(className, context) : componentOfBean(bean, context);
    const action = component ? chain([component]) : named();
    return { source, steps: [...transformerSteps(config, context), { action, origin: context.origin }] };
  },
});
