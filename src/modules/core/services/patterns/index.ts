import type { Element } from '../../../../sdk/index.js';
import { bridge } from './bridge.js';
import { simpleService } from './simple-service.js';
import { validator } from './validator.js';

/** They were in the core namespace before they had their own, and work in both. */
export const patternElements: Element[] = [bridge, validator, simpleService];
