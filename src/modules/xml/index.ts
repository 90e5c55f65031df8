import { type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { domTransformers } from './dom-transformers.js';
import { extractors } from './extractors.js';
import { filters } from './filters.js';
import { namespaceManager } from './namespaces.js';
import { jaxbElements } from './objects/jaxb.js';
import { jibxElements } from './objects/jibx.js';
import { xstreamElements } from './objects/xstream.js';
import { prettyPrinter } from './pretty-printer.js';
import { schemaValidationFilter } from './schema-validation.js';
import { xqueryTransformer } from './xquery.js';
import { xsltTransformer } from './xslt/transformer.js';

export type { XmlDescriptor, XmlField } from './objects/descriptor.js';

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/xml`,
    prefix: 'mulexml',
    doc: 'XPath, XSLT, XQuery, schema validation, and objects as XML.',
    elements: [
      namespaceManager,
      ...filters,
      schemaValidationFilter,
      ...extractors,
      ...domTransformers,
      prettyPrinter,
      xsltTransformer,
      xqueryTransformer,
      ...xstreamElements,
      ...jaxbElements,
      ...jibxElements,
    ],
    notYet: ['converter'],
  },
];

export { refusalLogger } from './filters.js';
export { reportingFailure } from './xml-transformer.js';
export { schemaValidationFilter, xsltTransformer };
