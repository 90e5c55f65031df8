import { ERROR_CODES } from '../../base/error-codes.js';
import type { AttributeSpec } from '../../sdk/attribute.js';
import type { Slot } from '../../sdk/children.js';
import { Kind } from '../../sdk/kind.js';
import type { Module } from '../../sdk/module.js';
import { attributesOf, groupBy, type Placed, type Vocabulary } from './vocabulary.js';

const HEADER = '<!-- Generated from the declarations by "npm run generate". -->';

const code = (text: string): string => `\`${text}\``;

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return rows.length === 0
    ? ''
    : [line(headings), line(headings.map(() => '---')), ...rows.map(line)].join('\n');
}

function page(blocks: readonly string[]): string {
  return `${[HEADER, ...blocks].filter(Boolean).join('\n\n')}\n`;
}

function attributeRow(
  name: string,
  { type, doc, isRequired, defaultText }: AttributeSpec<unknown>,
): string[] {
  return [name, type, isRequired ? 'required' : defaultText ? code(defaultText) : '', doc];
}

function describeSlot({ accepts, min, max }: Slot<unknown>): string {
  const names = accepts.map((accepted) => (accepted instanceof Kind ? accepted.label : code(accepted.name)));
  const [single, several] = min > 0 ? ['one', 'one or more'] : ['optional', 'any number'];
  return `${Array.from(new Set(names)).join(' or ')} (${max === 1 ? single : several})`;
}

function describeElement(placed: Placed, all: readonly Placed[], vocabulary: Vocabulary): string {
  const { module, element } = placed;
  const attributes = attributesOf(element).map(([name, { spec }]) => ({ name, spec }));
  const withStatus = (status: string, lead: string): string => {
    const names = attributes.filter(({ spec }) => spec.status === status).map(({ name }) => code(name));
    return names.length > 0 ? `${lead}: ${names.join(', ')}.` : '';
  };
  const rows = attributes
    .filter(({ spec }) => !spec.status)
    .map(({ name, spec }) => attributeRow(code(name), spec));
  const parents = (): string[] => {
    const found = all.filter((parent) =>
      vocabulary.childrenOf(parent).some((child) => child.element === element && child.module === module),
    );
    return Array.from(new Set(found.map((parent) => code(parent.element.name))));
  };
  const role = module.elements.includes(element)
    ? `Role: ${element.kind.label}${element.global ? '. It may stand at the top level' : ''}.`
    : `Inside: ${parents().join(', ')}.`;
  const slots = Object.values(element.children).map(describeSlot);
  return [
    `${element.doc} ${role}`,
    table(
      ['Attribute', 'Type', 'Default', 'Meaning'],
      element.content ? [...rows, attributeRow('(text)', element.content.spec)] : rows,
    ),
    [
      slots.length > 0 ? `Children: ${slots.join('; ')}.` : '',
      withStatus('no-effect', 'Accepted with a warning, and without effect'),
      withStatus('unsupported', "Refused, unless given Mule's default"),
    ]
      .filter(Boolean)
      .join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function modulePage(module: Module, all: readonly Placed[], vocabulary: Vocabulary): string {
  const own = groupBy(
    all.filter((placed) => placed.module === module),
    ({ element }) => element.name,
  );
  const sections = Array.from(own, ([name, namesakes]) => [
    `## ${name}`,
    ...new Set(namesakes.map((placed) => describeElement(placed, all, vocabulary))),
  ]);
  const notYet = module.notYet?.length
    ? ['## Not supported yet', `${module.notYet.toSorted().map(code).join(', ')}.`]
    : [];
  return page([
    `# ${module.prefix}`,
    `${module.doc} Namespace: ${code(module.namespace)}.`,
    ...sections.flat(),
    ...notYet,
  ]);
}

/** One page for each namespace, and their index. */
export function elementPages(vocabulary: Vocabulary): Map<string, string> {
  const { all, modules } = vocabulary;
  const index = page([
    '# Element reference',
    'An element or attribute that is not listed here is refused at deployment.',
    table(
      ['Namespace', 'What it holds'],
      modules.map(({ prefix, doc }) => [`[${prefix}](${prefix}.md)`, doc]),
    ),
  ]);
  return new Map([
    ['README.md', index],
    ...modules.map((module) => [`${module.prefix}.md`, modulePage(module, all, vocabulary)] as const),
  ]);
}

export function errorCodesPage(): string {
  const rows = Object.entries(ERROR_CODES).map(([name, { category, meaning }]) => [
    code(name),
    category,
    meaning,
  ]);
  return page([
    '# Error codes',
    'Each fault in a deployment or an `esb check` report has one of these codes.',
    table(['Code', 'Category', 'Meaning'], rows),
  ]);
}
