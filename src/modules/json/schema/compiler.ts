import { messageOf } from '../../../base/errors.js';
import type { Resource } from '../../../config/resources.js';
import { ownEntry } from '../../../languages/jdk/java-class.js';
import { type BuildContext, ConfigError } from '../../../sdk/index.js';
import {
  isObject,
  type JsonObject,
  type LinkOptions,
  type SchemaDocument,
  SchemaDocuments,
  type Target,
} from './documents.js';
import { FOREIGN_KEYWORDS, KEYWORDS } from './keywords.js';
import type { Schema } from './validator.js';

/** Checks a schema, and joins its parts, so that nothing is left to look up when a message comes. */
class SchemaCompiler {
  readonly #compiled = new Map<JsonObject, Schema>();

  constructor(
    private readonly documents: SchemaDocuments,
    private readonly context: BuildContext,
  ) {}

  target({ value, document }: Target): Schema {
    if (isObject(value)) return this.#compile(value, document);
    throw new ConfigError('invalid-file', `What is named in ${document.file} is not a schema`);
  }

  #compile(source: JsonObject, document: SchemaDocument): Schema {
    const known = this.#compiled.get(source);
    if (known) return known;
    const schema: Schema = {};
    this.#compiled.set(source, schema);
    const isLink = source.has('$ref');
    if (isLink) this.#link(schema, source, document);
    for (const key of source.keys()) {
      // Beside a reference, only draft 3's flag counts, since it belongs to the object that has the property.
      if (!isLink || (document.draft === 3 && key === 'required')) this.#add(schema, key, source, document);
    }
    return schema;
  }

  #add(schema: Schema, key: string, source: JsonObject, document: SchemaDocument): void {
    const keyword = ownEntry(KEYWORDS[document.draft], key);
    const location = document.locate(source, key);
    if (!keyword) {
      if (!FOREIGN_KEYWORDS.has(key)) return;
      this.context.warn('no-effect', `"${key}" checks nothing in a schema of draft ${document.draft}`, {
        location,
      });
      return;
    }
    const value = keyword.read(source.get(key), (inner) =>
      isObject(inner) ? this.#compile(inner, document) : undefined,
    );
    if (value === undefined) {
      throw new ConfigError('invalid-file', `In a schema, "${key}" must be ${keyword.wanted}`, { location });
    }
    schema[keyword.as ?? key] = value;
  }

  #link(schema: Schema, source: JsonObject, document: SchemaDocument): void {
    try {
      const reference = source.get('$ref');
      if (typeof reference !== 'string') throw new Error('In a schema, "$ref" must be a string');
      const target = this.target(this.documents.resolve(reference, document));
      for (let next: Schema | undefined = target; next; next = next.link) {
        if (next === schema)
          throw new ConfigError('circular-reference', `"${reference}" leads back to itself`);
      }
      schema.link = target;
    } catch (error) {
      const fault = error instanceof ConfigError ? error : new ConfigError('invalid-file', messageOf(error));
      const location = fault.details.location ?? document.locate(source, '$ref');
      throw new ConfigError(fault.code, fault.message, { ...fault.details, location });
    }
  }
}

/** While loading only. `source` is a file, or an address as `schemaLocation` has it. */
export function loadSchema(
  source: Resource | string,
  context: BuildContext,
  options: LinkOptions = {},
): Schema {
  const documents = new SchemaDocuments(context.resources, options);
  const compiler = new SchemaCompiler(documents, context);
  if (typeof source === 'string') return compiler.target(documents.resolve(source));
  const document = documents.open(source);
  return compiler.target({ value: document.root, document });
}
