import { ConfigError } from '../base/config-error.js';
import type { LineIndex } from '../base/location.js';

const MAX_EXPANDED_CHARACTERS = 1_000_000;
const MAX_EXPANSIONS = 64_000;
const MAX_ENTITY_DEPTH = 20;

const PREDEFINED = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);
const DECLARATION = /<!--[\s\S]*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const REFERENCE = /&([^;&\s]+);/g;

/** The entities of one document. Those of its DOCTYPE expand within limits, and external ones never do. */
export class Entities {
  readonly #lines: LineIndex;
  /** An external entity has no text. */
  readonly #declared = new Map<string, string | undefined>();
  #expansions = 0;
  #characters = 0;

  constructor(lines: LineIndex) {
    this.#lines = lines;
  }

  /** Returns the names that the DOCTYPE declares. */
  declare(doctype: string): string[] {
    for (const [, name, inDouble, inSingle] of doctype.matchAll(DECLARATION)) {
      if (name && !this.#declared.has(name)) this.#declared.set(name, inDouble ?? inSingle);
    }
    return Array.from(this.#declared.keys());
  }

  /** `start` is the offset of `raw` in the document. */
  decode(raw: string, start: number): string {
    return raw.replace(REFERENCE, (_, name: string, offset: number) => this.#expand(name, start + offset, 0));
  }

  #expand(name: string, at: number, depth: number): string {
    const predefined = PREDEFINED.get(name);
    if (predefined) return predefined;
    const fail = (code: ConfigError['code'], message: string): never => {
      throw new ConfigError(code, message, { location: this.#lines.locate(at) });
    };
    if (name.startsWith('#')) {
      const code = Number(name.replace('#', '0'));
      return code > 0 && code <= 0x10ffff
        ? String.fromCodePoint(code)
        : fail('malformed-xml', `&${name}; is no character`);
    }
    if (!this.#declared.has(name)) return fail('malformed-xml', `The entity &${name}; is not declared`);
    const text = this.#declared.get(name);
    if (text === undefined)
      return fail('external-entity', `&${name}; is an external entity, and is not resolved`);
    if (text.includes('<'))
      return fail('malformed-xml', `The entity &${name}; holds markup. Only text is supported`);
    this.#characters += text.length;
    if (
      ++this.#expansions > MAX_EXPANSIONS ||
      this.#characters > MAX_EXPANDED_CHARACTERS ||
      depth > MAX_ENTITY_DEPTH
    ) {
      const limits = `${MAX_EXPANSIONS} expansions, ${MAX_EXPANDED_CHARACTERS} characters and ${MAX_ENTITY_DEPTH} levels`;
      return fail('limit-exceeded', `Entity expansion is past the limit of ${limits}`);
    }
    return text.replace(REFERENCE, (_, inner: string) => this.#expand(inner, at, depth + 1));
  }
}
