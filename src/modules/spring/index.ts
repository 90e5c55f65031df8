import type { Module } from '../../sdk/index.js';
import { beans, importConfig } from './beans.js';
import { propertyPlaceholder } from './property-placeholder.js';

const SPRING = 'http://www.springframework.org/schema';

export const modules: Module[] = [
  {
    namespace: `${SPRING}/beans`,
    prefix: 'spring',
    doc: 'Spring definitions and imports.',
    elements: [beans, importConfig],
    notYet: ['alias', 'bean', 'property', 'ref'],
  },
  {
    namespace: `${SPRING}/context`,
    prefix: 'context',
    doc: 'Property files.',
    elements: [propertyPlaceholder],
    notYet: ['annotation-config', 'component-scan', 'mbean-export', 'mbean-server', 'property-override'],
  },
];
