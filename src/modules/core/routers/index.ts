import type { Element } from '../../../sdk/index.js';
import { aggregators } from '../aggregating/aggregators.js';
import { untilSuccessful } from '../retrying/until-successful.js';
import { compositeSource } from '../sources/composite-source.js';
import { fixedFrequency, poll } from '../sources/poll.js';
import { foreach } from '../splitting/foreach.js';
import { splitters } from '../splitting/splitters.js';
import { idempotentFilters } from '../stores/idempotent.js';
import { stores } from '../stores/stores.js';
import { firstSuccessful, roundRobin } from './alternatives.js';
import { choice } from './choice.js';
import { expressionMapping } from './correlation.js';
import { enricher } from './enricher.js';
import { all } from './multicast.js';
import { recipientList } from './recipient-list.js';
import { requestReply } from './request-reply.js';
import { scatterGather } from './scatter-gather.js';
import { wireTap } from './wire-tap.js';

export const routerElements: Element[] = [
  choice,
  all,
  scatterGather,
  firstSuccessful,
  roundRobin,
  recipientList,
  untilSuccessful,
  enricher,
  wireTap,
  requestReply,
  foreach,
  ...splitters,
  ...aggregators,
  expressionMapping,
  ...idempotentFilters,
  ...stores,
  compositeSource,
  poll,
  fixedFrequency,
];
