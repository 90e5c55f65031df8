import type { Element } from '../../../sdk/index.js';
import { appendString, byteArrayToString, objectToString, stringToByteArray } from './text.js';

export const transformerElements: Element[] = [
  objectToString,
  byteArrayToString,
  stringToByteArray,
  appendString,
];
