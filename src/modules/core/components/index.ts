import type { Element } from '../../../sdk/index.js';
import { component } from './component.js';
import { interceptorElements } from './interceptors.js';
import { simpleComponents } from './simple-elements.js';

export { componentOfClass } from './component.js';
export { INTERCEPTORS, intercepted } from './interceptors.js';

export const componentElements: Element[] = [component, ...simpleComponents, ...interceptorElements];
