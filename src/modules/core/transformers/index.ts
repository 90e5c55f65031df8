import type { Element } from '../../../sdk/index.js';
import { autoTransformer } from './auto.js';
import { beanTransformers } from './beans.js';
import { byteTransformers } from './bytes.js';
import { codecTransformers } from './codecs.js';
import { combineCollections } from './collections.js';
import { expressionTransformer } from './expressions.js';
import { gzipTransformers } from './gzip.js';
import { messagePropertiesTransformer } from './message-properties.js';
import { parseTemplate } from './template.js';
import { textTransformers } from './text.js';
import { valueExtractor } from './value-extractor.js';

export const transformerElements: Element[] = [
  ...textTransformers,
  ...byteTransformers,
  ...codecTransformers,
  ...gzipTransformers,
  ...beanTransformers,
  autoTransformer,
  combineCollections,
  expressionTransformer,
  messagePropertiesTransformer,
  parseTemplate,
  valueExtractor,
];
