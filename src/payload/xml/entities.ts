import type { ErrorCode } from '../../base/error-codes.js';

const MAX_EXPANDED_CHARACTERS = 1_000_000;
const MAX_EXPANSIONS = 64_000;
const MAX_ENTITY_DEPTH = 20;

const DECLARATION = /<!--[\s\S]*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const REFERENCE = /&([^;&\s]+);/g;

/** By name. Reading a declared entity expands it. */
export type EntityTable = Record<string, string>;
export type EntityFault = (reason: string, code?: ErrorCode) => never;

/** Replaces the entity and character references in `text`. `onReference` is told the offset of each beforehand. */
export function expandReferences(
  text: string,
  table: EntityTable,
  fail: EntityFault,
  onReference?: (offset: number) => void,
): string {
  return text.replace(REFERENCE, (_, name: string, offset: number) => {
    onReference?.(offset);
    if (!name.startsWith('#')) return table[name] ?? fail(`the entity &${name}; is not declared`);
    const code = Number(name.replace('#', '0'));
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : fail(`&${name}; is no character`);
  });
}

/**
 * Adds the entities of a DOCTYPE to the parser's table. Each expands when it is read, within limits that hold for the
 * whole document. An external one is never resolved.
 */
export function declareEntities(doctype: string, table: EntityTable, fail: EntityFault): void {
  let expansions = 0;
  let characters = 0;
  let depth = 0;
  const expand = (name: string, text: string | undefined): string => {
    if (text === undefined)
      return fail(`&${name}; is an external entity, and is not resolved`, 'external-entity');
    if (text.includes('<')) return fail(`the entity &${name}; holds markup, and only text is supported`);
    characters += text.length;
    if (++expansions > MAX_EXPANSIONS || characters > MAX_EXPANDED_CHARACTERS || ++depth > MAX_ENTITY_DEPTH) {
      const limits = `${MAX_EXPANSIONS} expansions, ${MAX_EXPANDED_CHARACTERS} characters and ${MAX_ENTITY_DEPTH} levels`;
      return fail(`entity expansion is past the limit of ${limits}`, 'limit-exceeded');
    }
    const expanded = expandReferences(text, table, fail);
    depth--;
    return expanded;
  };
  for (const [, name = '', inDouble, inSingle] of doctype.matchAll(DECLARATION)) {
    if (name && !(name in table))
      Object.defineProperty(table, name, { get: () => expand(name, inDouble ?? inSingle) });
  }
}
