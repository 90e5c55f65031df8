import { MediaType } from '../../base/media-type.js';
import { javaClassName } from '../../base/values.js';
import { configuredClass } from '../../languages/configured-class.js';
import { isInstance } from '../../languages/jdk/index.js';
import { Body } from '../../payload/body.js';
import { isTextOrBytes, toText } from '../../payload/conversions.js';
import { JSON_DATA, JsonNode, jsonValueOf } from '../../payload/json/tree.js';
import {
  type Attributes,
  type BuildContext,
  convertersOf,
  type Element,
  element,
  Kind,
  reference,
  returnClassConversion,
  text,
  transformer,
  transformerError,
} from '../../sdk/index.js';
import { reportingFailure } from '../xml/index.js';
import { type Binder, binderFor } from './binding.js';
import { looksLikeJson, serialize } from './serializing.js';

export const JSON_TYPE = 'application/json';
const JSON_MEDIA_TYPE = MediaType.parse(JSON_TYPE);

export const isJsonInput = (payload: unknown): boolean =>
  isTextOrBytes(payload) || payload instanceof JsonNode;

const MAPPER = new Kind<unknown>('JSON mapper');

const mapper = element('mapper', MAPPER, {
  doc: 'A mapper with the standard settings. Instead of a mixin, give the class a `static json`.',
  global: 'named',
  topLevelOnly: true,
  build: () => true,
});

const MAPPER_ATTRIBUTES = { 'mapper-ref': reference(MAPPER, 'A `json:mapper`.') } satisfies Attributes;

/** As on Mule, a global transformer also serves `auto-transformer`, `payloadAs` and `returnClass`. */
function addConverter(className: string, bind: Binder, { environment }: BuildContext): void {
  convertersOf(environment).add({
    produces: (wanted) => wanted === className,
    accepts: isJsonInput,
    convert: (value, { charset }) => bind(jsonValueOf(value, charset)),
  });
}

const jsonToObject = transformer('json-to-object-transformer', {
  doc: 'Reads JSON as the `returnClass`: a map, a list, an array or a class of your own. The default is JsonData.',
  attributes: MAPPER_ATTRIBUTES,
  accepts: isJsonInput,
  produces: 'same',
  async build({ returnClass }, context) {
    const className = returnClass?.trim() ?? JSON_DATA;
    // This reports a class that nothing knows at its attribute.
    await returnClassConversion(className, context);
    const bind = binderFor(className, context.environment);
    if (context.isTopLevel && className !== 'java.lang.String') addConverter(className, bind, context);
    return reportingFailure((payload, charset, { message }) => {
      const value = jsonValueOf(payload, charset);
      if (!returnClass) message.mediaType = JSON_MEDIA_TYPE.withCharset(message.mediaType.charset);
      return bind(value);
    });
  },
});

const objectToJson = transformer('object-to-json-transformer', {
  doc: 'Writes the payload as JSON. Text that is a JSON object or array already stays as it is.',
  attributes: {
    ...MAPPER_ATTRIBUTES,
    sourceClass: text('The only class of payload that it takes.').map((name, { environment }) =>
      configuredClass(name, environment),
    ),
  },
  produces: JSON_TYPE,
  build: ({ sourceClass, ignoreBadInput }) =>
    reportingFailure((payload, charset) => {
      if (sourceClass && !isInstance(payload, sourceClass)) {
        if (ignoreBadInput) return payload;
        throw transformerError(`The payload is a ${javaClassName(payload)}, and not a ${sourceClass.name}`);
      }
      const value = payload instanceof Body ? toText(payload, charset) : payload;
      return typeof value === 'string' && looksLikeJson(value) ? value : serialize(value, charset);
    }),
});

export const objectElements: Element[] = [mapper, jsonToObject, objectToJson];
