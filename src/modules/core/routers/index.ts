import type { Element } from '../../../sdk/index.js';
import { choice } from './choice.js';

export const routerElements: Element[] = [choice];
