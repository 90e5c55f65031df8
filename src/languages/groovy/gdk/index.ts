/* The methods that Groovy adds to Java's classes. */

import { install } from '../runtime/dispatch.js';
import { collectionExtensions } from './collections.js';
import { dateExtensions } from './dates.js';
import { iterableExtensions } from './iterables.js';
import { mapExtensions } from './maps.js';
import { numberExtensions } from './numbers.js';
import { objectExtensions } from './objects.js';
import { patternExtensions } from './patterns.js';
import { streamExtensions } from './streams.js';
import { stringExtensions } from './strings.js';

install([
  ...stringExtensions,
  ...patternExtensions,
  ...numberExtensions,
  ...collectionExtensions,
  ...mapExtensions,
  ...dateExtensions,
  ...streamExtensions,
  ...iterableExtensions,
  ...objectExtensions,
]);
