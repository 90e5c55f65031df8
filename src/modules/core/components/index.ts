import type { Element } from '../../../sdk/index.js';
import { customElements } from '../custom/index.js';
import { components } from './component.js';
import { interceptorElements } from './interceptors.js';
import { invoke } from './invoke.js';
import { resolverElements } from './resolvers.js';
import { simpleComponents } from './simple-elements.js';

export { componentOfBean, componentOfClass, setDefaultResolver } from './component.js';
export { INTERCEPTORS, intercepted } from './interceptors.js';
export { ENTRY_POINT_RESOLVER } from './resolvers.js';

export const componentElements: Element[] = [
  ...components,
  ...simpleComponents,
  ...resolverElements,
  ...interceptorElements,
  invoke,
  ...customElements,
];
