import { stringOf } from '../../base/values.js';
import type { Resource } from '../../config/resources.js';
import { Body } from '../../payload/body.js';
import { toText } from '../../payload/conversions.js';
import { jsonValueOf } from '../../payload/json/tree.js';
import {
  attempt,
  type BuildContext,
  boolean,
  ConfigError,
  type Element,
  type Filter,
  filter,
  JavaException,
} from '../../sdk/index.js';
import { refusalLogger, schemaValidationFilter } from '../xml/index.js';
import { isJsonInput, JSON_TYPE } from './objects.js';
import { loadSchema } from './schema/compiler.js';
import { readInstance, violationsOf } from './schema/validator.js';
import { looksLikeJson } from './serializing.js';
import { onXmlForm } from './xml-transformers.js';

/** Makes a filter that refuses a payload that it cannot read, and logs why. */
function refusingUnreadable(context: BuildContext, accepts: Filter): Filter {
  const refuse = refusalLogger(context);
  const recover = (error: unknown): false => {
    if (error instanceof JavaException) return refuse(error.message);
    throw error;
  };
  return (event) => attempt(() => accepts(event), recover);
}

const isJsonFilter = filter('is-json-filter', {
  doc: 'Accepts text that starts and ends as a JSON object or array does, and a message whose outbound Content-Type is JSON.',
  attributes: {
    validateParsing: boolean('Also reads the text, and refuses it if it is malformed.').default(false),
  },
  build: ({ validateParsing }, context) =>
    refusingUnreadable(context, ({ message, encoding }) => {
      if (stringOf(message.outbound.get('Content-Type')).includes(JSON_TYPE)) return true;
      if (message.payload == null) return false;
      const text = toText(message.payload, encoding);
      if (!looksLikeJson(text)) return false;
      if (validateParsing) jsonValueOf(text, encoding);
      return true;
    }),
});

function jsonSchemaFilter(file: Resource, context: BuildContext): Filter {
  const schema = loadSchema(file, context);
  const refuse = refusalLogger(context);
  return ({ message, encoding }) => {
    const [violation] = violationsOf(readInstance(message.payload, encoding), schema);
    return violation === undefined || refuse(violation);
  };
}

async function xmlSchemaFilter(config: Record<string, unknown>, context: BuildContext): Promise<Filter> {
  const accepts = await schemaValidationFilter.build({ ...config, returnResult: false }, context);
  return (event) => onXmlForm(event, event.encoding, () => accepts(event));
}

const jsonSchemaValidationFilter = filter('json-schema-validation-filter', {
  doc: 'Accepts JSON that is valid by one JSON schema (a `.json` file), or whose XML form is valid by XML schemas.',
  attributes: {
    ...schemaValidationFilter.attributes,
    returnResult: boolean('With XML schemas, replaces the payload with its text.').default(true),
  },
  async build(config, context) {
    const { schemaLocations: files } = config as typeof config & { readonly schemaLocations: Resource[] };
    const json = files.find(({ file }) => file.endsWith('.json'));
    if (json && files.length > 1) {
      throw new ConfigError('invalid-value', 'A JSON schema must be the only one', {
        attribute: 'schemaLocations',
      });
    }
    const accepts = json ? jsonSchemaFilter(json, context) : await xmlSchemaFilter(config, context);
    const refuse = refusalLogger(context);
    return refusingUnreadable(context, (event) => {
      const { message, encoding } = event;
      if (!isJsonInput(message.payload)) return refuse('its payload is not JSON');
      const becomesText = json ? message.payload instanceof Body : config.returnResult;
      if (becomesText) message.payload = toText(message.payload, encoding);
      return accepts(event);
    });
  },
});

export const filters: Element[] = [isJsonFilter, jsonSchemaValidationFilter];
