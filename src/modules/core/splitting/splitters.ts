import { formatLocation } from '../../../base/location.js';
import { javaClassName } from '../../../base/values.js';
import type { Evaluate } from '../../../languages/context.js';
import type { Body } from '../../../payload/body.js';
import { toBody } from '../../../payload/conversions.js';
import {
  andThen,
  type BuildContext,
  type Element,
  type Event,
  type Interceptor,
  integer,
  type MaybePromise,
  optional,
  processor,
  text,
} from '../../../sdk/index.js';
import { buildExpression, EVALUATOR_ATTRIBUTES, type ExpressionConfig } from '../conditions.js';
import {
  type CorrelationMode,
  ENABLE_CORRELATION,
  type GroupIdOf,
  MESSAGE_INFO_MAPPING,
} from '../routers/correlation.js';
import { entriesOf, type Items, itemsOfPayload, itemsOfResult, notSplittable } from './items.js';
import { splitting } from './split.js';

const attributes = { enableCorrelation: ENABLE_CORRELATION };
const children = { groupIdOf: optional(MESSAGE_INFO_MAPPING) };

function splitter(
  itemsFor: (event: Event) => MaybePromise<Items>,
  keepsProperties: boolean,
  config: { readonly enableCorrelation: CorrelationMode; readonly groupIdOf: GroupIdOf | undefined },
  { environment, origin }: BuildContext,
): Interceptor {
  const log = environment.logger('org.mule.routing.AbstractSplitter');
  const warning = `<${origin.element}> at ${formatLocation(origin.location)} found no parts, so the steps after it are skipped`;
  const options = { correlation: config.enableCorrelation, groupIdOf: config.groupIdOf, keepsProperties };
  return splitting(itemsFor, options, () => log.warn(warning));
}

/** The bytes of the payload, in pieces of `size`. */
export function chunksOf({ message, encoding }: Event, size: number): Items {
  const body = toBody(message.payload, encoding);
  return { values: readChunks(body, size), size: Math.ceil(body.size / size) };
}

async function* readChunks(body: Body, size: number): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let length = 0;
  for await (const bytes of body.stream() as AsyncIterable<Buffer>) {
    pieces.push(bytes);
    length += bytes.length;
    if (length < size) continue;
    let rest = Buffer.concat(pieces);
    for (; rest.length >= size; rest = rest.subarray(size)) yield rest.subarray(0, size);
    pieces = [rest];
    length = rest.length;
  }
  if (length > 0) yield Buffer.concat(pieces);
}

function entriesOfPayload({ message: { payload } }: Event): Items {
  const entries = entriesOf(payload);
  if (!entries) throw notSplittable(`The payload is a ${javaClassName(payload)}, which is no map`);
  return entries;
}

/** Compiles the expression for a splitter's items. Here the older evaluator gives nodes instead of their text. */
export function buildSelection(
  { expression, evaluator, ...config }: ExpressionConfig,
  context: BuildContext,
): Promise<Evaluate> {
  return buildExpression(
    {
      ...config,
      expression: expression.replace(/^(\s*#\[)xpath:/, '$1xpath-node:'),
      evaluator: evaluator === 'xpath' ? 'xpath-node' : evaluator,
    },
    context,
  );
}

const expressionSplitter = processor('splitter', {
  doc: "Runs the rest of the flow for each item of an expression's result. The parts have no properties of the whole.",
  attributes: {
    ...attributes,
    expression: text('An expression for the items.').required(),
    ...EVALUATOR_ATTRIBUTES,
  },
  children,
  async build(config, context) {
    const select = await buildSelection(config, context);
    return splitter(
      (event) => andThen(select(event), (value) => itemsOfResult(value, event)),
      false,
      config,
      context,
    );
  },
});

const collectionSplitter = processor('collection-splitter', {
  doc: 'Runs the rest of the flow for each item of the payload: a collection, an iterator, or a stream of records.',
  attributes,
  children,
  build: (config, context) => splitter(itemsOfPayload, true, config, context),
});

const mapSplitter = processor('map-splitter', {
  doc: 'Runs the rest of the flow for each value of a map, with its key in the variable `key`.',
  attributes,
  children,
  build: (config, context) => splitter(entriesOfPayload, false, config, context),
});

const chunkSplitter = processor('message-chunk-splitter', {
  doc: "Runs the rest of the flow for each piece of the payload's bytes.",
  attributes: {
    ...attributes,
    messageSize: integer('The bytes in a piece. 0 leaves the message whole.').required(),
  },
  children,
  build({ messageSize, ...config }, context) {
    if (messageSize === 0) return () => undefined;
    // As on Mule, the pieces are a group of their own even if the whole is in one.
    const ownGroup = config.enableCorrelation === 'IF_NOT_SET';
    const groupIdOf: GroupIdOf = config.groupIdOf ?? (({ message }) => message.id);
    const enableCorrelation = ownGroup ? 'ALWAYS' : config.enableCorrelation;
    return splitter((event) => chunksOf(event, messageSize), true, { enableCorrelation, groupIdOf }, context);
  },
});

export const splitters: Element[] = [expressionSplitter, collectionSplitter, mapSplitter, chunkSplitter];
