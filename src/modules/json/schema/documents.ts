import { BigDecimal } from '../../../base/big-decimal.js';
import { messageOf } from '../../../base/errors.js';
import { LineIndex, type Location } from '../../../base/location.js';
import type { Resource, Resources } from '../../../config/resources.js';
import { decodeSavedText } from '../../../payload/charset.js';
import { JsonSyntaxError, readJson } from '../../../payload/json/reader.js';
import { ConfigError } from '../../../sdk/index.js';

export type JsonObject = ReadonlyMap<string, unknown>;

export const isObject = (value: unknown): value is JsonObject => value instanceof Map;

/** One file of a schema, which knows where each of its keys stands. */
export class SchemaDocument {
  readonly file: string;
  readonly root: JsonObject;
  readonly draft: 3 | 4;
  readonly #lines: LineIndex;
  readonly #offsets = new Map<JsonObject, Map<string, number>>();

  constructor({ file, bytes }: Resource) {
    const text = decodeSavedText(bytes);
    this.file = file;
    this.#lines = new LineIndex(file, text);
    this.root = this.#read(text);
    const named = this.root.get('$schema');
    this.draft = typeof named === 'string' && named.includes('draft-03') ? 3 : 4;
  }

  locate(object: JsonObject, key: string): Location {
    return this.#lines.locate(this.#offsets.get(object)?.get(key) ?? 0);
  }

  #read(text: string): JsonObject {
    const onKey = (map: JsonObject, key: string, offset: number): void => {
      this.#offsets.set(map, (this.#offsets.get(map) ?? new Map<string, number>()).set(key, offset));
    };
    try {
      const root = readJson(text, { onKey, decimal: (digits) => BigDecimal.parse(digits) });
      if (isObject(root)) return root;
      throw new Error('it is not a JSON object');
    } catch (error) {
      const isSyntax = error instanceof JsonSyntaxError;
      const { line = 1, column = 1, reason = messageOf(error) } = isSyntax ? error : {};
      const location = { file: this.file, line, column };
      throw new ConfigError('invalid-file', `The schema cannot be read: ${reason}`, { location });
    }
  }
}

export interface Target {
  readonly value: unknown;
  readonly document: SchemaDocument;
}

export interface LinkOptions {
  /** The file to read for an address. */
  readonly redirects?: readonly (readonly [from: string, to: string])[] | undefined;
  /** An `id` inside a file can be referred to, and not only that of its root. */
  readonly isInline?: boolean;
}

const MAX_FILES = 1000;

const withoutScheme = (address: string): string => address.replace(/#$/, '').replace(/^resource:\/*/, '/');
const redirectKey = (address: string): string => withoutScheme(address).replace(/^\/+/, '');

function absolute(address: string, base: unknown): string {
  return typeof base === 'string' && URL.canParse(address, base) ? new URL(address, base).href : address;
}

function pointedAt(root: unknown, pointer: string): unknown {
  const keys = pointer.split('/').slice(1);
  return keys.reduce((value, written): unknown => {
    const key = decodeURIComponent(written).replaceAll('~1', '/').replaceAll('~0', '~');
    if (Array.isArray(value)) return /^\d+$/.test(key) ? value[Number(key)] : undefined;
    return isObject(value) ? value.get(key) : undefined;
  }, root);
}

/** The files of one schema. All come from the application, and none is ever fetched. */
export class SchemaDocuments {
  readonly #byFile = new Map<string, SchemaDocument>();
  readonly #byId = new Map<string, Target>();
  readonly #redirects: ReadonlyMap<string, string>;
  readonly #isInline: boolean;

  constructor(
    private readonly resources: Resources,
    { redirects = [], isInline = false }: LinkOptions,
  ) {
    this.#redirects = new Map(redirects.map(([from, to]) => [redirectKey(from), to]));
    this.#isInline = isInline;
  }

  open(resource: Resource): SchemaDocument {
    const known = this.#byFile.get(resource.file);
    if (known) return known;
    if (this.#byFile.size >= MAX_FILES) {
      throw new ConfigError('limit-exceeded', `The schema has more than ${MAX_FILES} files`);
    }
    const document = new SchemaDocument(resource);
    this.#byFile.set(resource.file, document);
    this.#noteIds(document.root, document);
    return document;
  }

  /** What a `schemaLocation`, or a `$ref` in a document, names. */
  resolve(reference: string, from?: SchemaDocument): Target {
    const [address = '', fragment = ''] = reference.trim().split('#');
    const inner = from && this.#isInline ? this.#withId(reference.trim(), from) : undefined;
    if (inner) return inner;
    const { value, document } =
      from && !address ? { value: from.root, document: from } : this.#find(address, from);
    const found = /^(\/|$)/.test(fragment) ? pointedAt(value, fragment) : undefined;
    if (found !== undefined) return { value: found, document };
    throw new ConfigError('invalid-file', `${document.file} has nothing at "#${fragment}"`);
  }

  #withId(id: string, from: SchemaDocument): Target | undefined {
    return this.#byId.get(this.#idKey(id, from));
  }

  /** An id that is no full address counts only within its file. */
  #idKey(id: string, document: SchemaDocument): string {
    const full = absolute(id, document.root.get('id')).replace(/#$/, '');
    return URL.canParse(full) ? full : `${document.file} ${full}`;
  }

  #find(address: string, from: SchemaDocument | undefined): Target {
    const full = absolute(address, from?.root.get('id'));
    const redirected = this.#redirects.get(redirectKey(full)) ?? this.#redirects.get(redirectKey(address));
    const known = from && redirected === undefined ? this.#withId(address, from) : undefined;
    if (known) return known;
    const name = withoutScheme(redirected ?? address);
    if (/^(?!file:|classpath:)[a-z][\w+.-]+:/i.test(name)) {
      throw new ConfigError('unsupported-attribute', `The schema ${name} is not fetched over the network`, {
        suggestion: 'Put it in the application, and name that file in a <json:schema-redirect>.',
      });
    }
    const besides = redirected === undefined && !name.startsWith('/') ? from?.file : undefined;
    const document = this.open(this.resources.require(name, besides));
    return { value: document.root, document };
  }

  #noteIds(value: unknown, document: SchemaDocument): void {
    const id = isObject(value) ? value.get('id') : undefined;
    const key = typeof id === 'string' ? this.#idKey(id, document) : undefined;
    if (key !== undefined && !this.#byId.has(key)) this.#byId.set(key, { value, document });
    if (!this.#isInline || !(isObject(value) || Array.isArray(value))) return;
    for (const member of value.values()) this.#noteIds(member, document);
  }
}
