import type { Module } from '../../sdk/index.js';
import { alias, bean } from './bean.js';
import { beans, importConfig } from './beans.js';
import { propertyPlaceholder } from './property-placeholder.js';
import { utilElements } from './util.js';
import { valueElements } from './values.js';

const SPRING = 'http://www.springframework.org/schema';

export const modules: Module[] = [
  {
    namespace: `${SPRING}/beans`,
    prefix: 'spring',
    doc: 'Spring definitions and imports.',
    elements: [beans, importConfig, ...bean, alias, ...valueElements],
    notYet: ['lookup-method', 'meta', 'property', 'qualifier', 'replaced-method'],
  },
  {
    namespace: `${SPRING}/util`,
    prefix: 'util',
    doc: 'Collections and constants as beans.',
    elements: utilElements,
    notYet: ['property-path'],
  },
  {
    namespace: `${SPRING}/context`,
    prefix: 'context',
    doc: 'Property files.',
    elements: [propertyPlaceholder],
    notYet: ['annotation-config', 'component-scan', 'mbean-export', 'mbean-server', 'property-override'],
  },
];
