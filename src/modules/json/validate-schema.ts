import { messageOf } from '../../base/errors.js';
import { declareExceptions } from '../../base/exception-hierarchy.js';
import { Body } from '../../payload/body.js';
import { toText } from '../../payload/conversions.js';
import { child, element, JavaException, many, oneOf, optional, text } from '../../sdk/index.js';
import { VALIDATION } from '../validation/index.js';
import { isJsonInput } from './objects.js';
import { loadSchema } from './schema/compiler.js';
import { readInstance, violationsOf } from './schema/validator.js';
import { serialize } from './serializing.js';

const EXCEPTION = 'org.mule.module.json.validation.JsonSchemaValidationException';

declareExceptions({ 'org.mule.api.MuleException': [EXCEPTION] });

class SchemaViolation extends JavaException {
  readonly #json: string;

  constructor(message: string, json: string, cause?: unknown) {
    super(EXCEPTION, message, { cause, errorType: 'JSON:SCHEMA_NOT_HONOURED' });
    this.#json = json;
  }

  getInvalidJson(): string {
    return this.#json;
  }
}

function refuseDuplicate(map: ReadonlyMap<string, unknown>, key: string): void {
  if (map.has(key)) throw new JavaException('java.io.IOException', `Duplicate field '${key.slice(0, 100)}'`);
}

const schemaRedirect = child('schema-redirect', {
  doc: 'Reads a file of the application in place of an address.',
  attributes: {
    from: text('The address, as a `$ref` or `schemaLocation` has it.').required(),
    to: text('The file.').required(),
  },
  build: ({ from, to }) => [from.trim(), to.trim()] as const,
});

const schemaRedirects = child('schema-redirects', {
  doc: 'The redirects.',
  children: { redirects: many(schemaRedirect) },
  build: ({ redirects }) => redirects,
});

export const validateSchema = element('validate-schema', VALIDATION, {
  doc: 'Fails a message whose payload is not valid by a JSON schema of draft 3 or 4. No schema is ever fetched.',
  attributes: {
    schemaLocation: text('The file of the schema, or an address that is redirected to one.').required(),
    dereferencing: oneOf(
      ['CANONICAL', 'INLINE'],
      '`INLINE` lets a `$ref` name an `id` inside a file.',
    ).default('CANONICAL'),
  },
  children: { redirects: optional(schemaRedirects) },
  build({ schemaLocation, dereferencing, redirects }, context) {
    const schema = loadSchema(schemaLocation, context, { redirects, isInline: dereferencing === 'INLINE' });
    const duplicates = context.environment.systemProperties.get('mule.json.validator.allowDuplicateKeys');
    const onKey = duplicates === 'false' ? refuseDuplicate : undefined;
    const check = (json: string): string[] => {
      try {
        return violationsOf(readInstance(json, 'UTF-8', onKey), schema);
      } catch (cause) {
        const message = `Exception was found while trying to validate json schema: ${messageOf(cause)}`;
        throw new SchemaViolation(message, '', cause);
      }
    };
    return ({ message, encoding }) => {
      const { payload } = message;
      const json = isJsonInput(payload) ? toText(payload, encoding) : serialize(payload, encoding);
      // Mule has to read a stream, so the steps that follow count on text.
      if (payload instanceof Body) message.payload = json;
      const violations = check(json);
      if (violations.length === 0) return undefined;
      const lines = ['Json content is not compliant with schema', ...violations];
      throw new SchemaViolation(lines.join('\n'), json);
    };
  },
});
