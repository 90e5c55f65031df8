import type { Element } from '../../../sdk/index.js';
import { component } from './component.js';

export const componentElements: Element[] = [component];
