import type { Element } from '../../../sdk/index.js';

export const serviceElements: Element[] = [];
