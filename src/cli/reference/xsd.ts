import type { AttributeSpec } from '../../sdk/attribute.js';
import { CORE_NAMESPACE, type Module } from '../../sdk/module.js';
import { attributesOf, groupBy, type Placed, type Vocabulary } from './vocabulary.js';

/*
 * The schemas serve editors. They know names, nesting and the forms of values. Order and number of children are
 * left to `esb check`, and declarations that share a name share one type.
 */

const HEADER =
  '<?xml version="1.0" encoding="UTF-8"?>\n<!-- Generated from the element declarations by "npm run generate". -->';
const PLACEHOLDER = String.raw`.*$\{.*\}.*`;
/** A list of children that is this long, and is shared, is written once as a group. */
const GROUP_FROM = 12;

const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const qualified = ({ module, element }: Placed): string => `${module.prefix}:${element.name}`;

function tag(name: string, attributes: string, content: readonly string[] = []): string[] {
  const start = `<xs:${name}${attributes && ` ${attributes}`}`;
  return content.length === 0 ? [`${start}/>`] : [`${start}>`, ...indented(content), `</xs:${name}>`];
}

function documentation(text: string): string[] {
  return text ? [`<xs:annotation><xs:documentation>${escaped(text)}</xs:documentation></xs:annotation>`] : [];
}

function simpleType(allowed: AttributeSpec<unknown>['allowed']): string[] {
  if (!allowed) return [];
  const restricted = (base: string, facets: string): string =>
    `<xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType>`;
  const pattern = (source: string): string =>
    restricted('string', `<xs:pattern value="${escaped(source)}"/>`);
  const own =
    allowed instanceof RegExp
      ? pattern(allowed.source)
      : restricted('token', allowed.map((word) => `<xs:enumeration value="${escaped(word)}"/>`).join(''));
  return [`<xs:simpleType><xs:union>${own}${pattern(PLACEHOLDER)}</xs:union></xs:simpleType>`];
}

function attributeLines(namesakes: readonly Placed[]): string[] {
  const declared = namesakes.flatMap(({ element }) => attributesOf(element));
  const usable = declared.filter(
    ([, { spec }]) => spec.status !== 'unsupported' || spec.defaultText !== undefined,
  );
  return Array.from(groupBy(usable, ([name]) => name)).flatMap(([name, variants]) => {
    const specs = variants.map(([, { spec }]) => spec);
    const isRequired = specs.length === namesakes.length && specs.every((spec) => spec.isRequired);
    const allowed =
      new Set(specs.map((spec) => String(spec.allowed))).size === 1 ? specs[0]?.allowed : undefined;
    return tag('attribute', `name="${name}"${isRequired ? ' use="required"' : ''}`, [
      ...documentation(specs[0]?.doc ?? ''),
      ...simpleType(allowed),
    ]);
  });
}

class SchemaWriter {
  readonly #groups = new Map<string, string[]>();

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly module: Module,
  ) {}

  write(all: readonly Placed[]): string {
    const own = groupBy(
      all.filter(({ module }) => module === this.module),
      ({ element }) => element.name,
    );
    const elements = Array.from(own).flatMap(([name, namesakes]) => this.#element(name, namesakes));
    const notes = ['description', 'annotations']
      .filter((name) => !own.has(name))
      .flatMap((name) => tag('element', `name="${name}"`));
    const others = this.vocabulary.modules.filter((module) => module !== this.module);
    const prefixes = this.vocabulary.modules
      .map(({ prefix, namespace }) => `\n    xmlns:${prefix}="${namespace}"`)
      .join('');
    const attributes = `targetNamespace="${this.module.namespace}" elementFormDefault="qualified"${prefixes}`;
    return schema(attributes, [
      ...others.flatMap(importOf),
      ...notes,
      ...elements,
      ...Array.from(this.#groups.values()).flat(),
    ]);
  }

  #element(name: string, namesakes: readonly Placed[]): string[] {
    const isMixed = namesakes.some(({ element }) => element.content ?? element.foreignContent);
    const content = namesakes.some(({ element }) => element.foreignContent)
      ? tag('any', 'processContents="skip"')
      : this.#children(namesakes);
    return tag('element', `name="${name}"`, [
      ...documentation(namesakes[0]?.element.doc ?? ''),
      ...tag('complexType', isMixed ? 'mixed="true"' : '', [
        ...tag('choice', 'minOccurs="0" maxOccurs="unbounded"', content),
        ...attributeLines(namesakes),
        ...tag('anyAttribute', 'namespace="##other" processContents="skip"'),
      ]),
    ]);
  }

  #children(namesakes: readonly Placed[]): string[] {
    const { vocabulary, module } = this;
    const core = vocabulary.modules.find(({ namespace }) => namespace === CORE_NAMESPACE) ?? module;
    const notes = [core, module].flatMap(({ prefix }) => [`${prefix}:description`, `${prefix}:annotations`]);
    const names = new Set([
      ...notes,
      ...namesakes.flatMap((placed) => vocabulary.childrenOf(placed)).map(qualified),
    ]);
    const lines = Array.from(names)
      .sort()
      .flatMap((name) => tag('element', `ref="${name}"`));
    if (lines.length < GROUP_FROM) return lines;
    const key = lines.join();
    const position = this.#groups.has(key) ? Array.from(this.#groups.keys()).indexOf(key) : this.#groups.size;
    this.#groups.set(key, tag('group', `name="children${position}"`, tag('choice', '', lines)));
    return tag('group', `ref="${module.prefix}:children${position}"`);
  }
}

function importOf({ namespace, prefix }: Module): string[] {
  return tag('import', `namespace="${namespace}" schemaLocation="${prefix}.xsd"`);
}

function schema(attributes: string, content: readonly string[]): string {
  return [
    HEADER,
    ...tag('schema', `xmlns:xs="http://www.w3.org/2001/XMLSchema"${attributes && ` ${attributes}`}`, content),
    '',
  ].join('\n');
}

/** One schema for each namespace, and `hinny.xsd`, which imports them all. */
export function schemaFiles(vocabulary: Vocabulary): Map<string, string> {
  const { all, modules } = vocabulary;
  return new Map([
    ['hinny.xsd', schema('', modules.flatMap(importOf))],
    ...modules.map(
      (module) => [`${module.prefix}.xsd`, new SchemaWriter(vocabulary, module).write(all)] as const,
    ),
  ]);
}
