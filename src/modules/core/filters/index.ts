import type { Element } from '../../../sdk/index.js';
import { expressionFilter } from './expression-filter.js';

export const filterElements: Element[] = [expressionFilter];
