import '../../languages/json-classes.js';
import { type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { filters } from './filters.js';
import { objectElements } from './objects.js';
import { validateSchema } from './validate-schema.js';
import { xmlElements } from './xml-transformers.js';

export type { JsonDescriptor, JsonField } from './descriptor.js';

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/json`,
    prefix: 'json',
    doc: 'JSON to and from objects and XML, and JSON Schema.',
    elements: [...objectElements, ...xmlElements, ...filters, validateSchema],
    notYet: ['mixin', 'serialization-mixin', 'deserialization-mixin'],
  },
];
