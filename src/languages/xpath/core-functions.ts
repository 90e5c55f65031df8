import {
  NamedNode,
  XML_NAMESPACE,
  XmlElement,
  XmlInstruction,
  type XmlNode,
} from '../../payload/xml/index.js';
import { asBoolean, asNodes, asNumber, asString, type Value, type Variables } from './values.js';

export interface Focus {
  readonly node: XmlNode;
  readonly position: number;
  readonly size: number;
  readonly variables: Variables;
}

export interface CoreFunction {
  readonly min: number;
  readonly max: number;
  readonly call: (values: Value[], focus: Focus) => Value;
}

const taking = (min: number, max: number, call: CoreFunction['call']): CoreFunction => ({ min, max, call });

const ofStrings = (count: number, call: (...texts: string[]) => Value): CoreFunction =>
  taking(count, count, (values) => call(...values.map(asString)));

/** Its argument is the context node by default. */
const ofContext = (call: (value: Value) => Value): CoreFunction =>
  taking(0, 1, ([value], { node }) => call(value ?? [node]));

const ofOne = (call: (value: Value) => Value): CoreFunction => ({ ...ofContext(call), min: 1 });

const ofName = (read: (node: NamedNode) => string, ofInstruction: boolean): CoreFunction =>
  ofContext((value) => {
    const [node] = asNodes(value);
    if (node instanceof NamedNode) return read(node);
    return node instanceof XmlInstruction && ofInstruction ? node.target : '';
  });

function substring([text = '', from = 1, length]: Value[]): string {
  const start = Math.round(asNumber(from));
  const end = length === undefined ? Number.POSITIVE_INFINITY : start + Math.round(asNumber(length));
  return Array.from(asString(text))
    .filter((_, index) => index + 1 >= start && index + 1 < end)
    .join('');
}

function translate(text: string, from: string, to: string): string {
  const [originals, replacements] = [Array.from(from), Array.from(to)];
  const replaced = (character: string): string =>
    originals.includes(character) ? (replacements[originals.indexOf(character)] ?? '') : character;
  return Array.from(text, replaced).join('');
}

function languageOf(node: XmlNode | null): string {
  const own = node instanceof XmlElement ? node.getAttributeNodeNS(XML_NAMESPACE, 'lang') : null;
  return node ? (own?.value.toLowerCase() ?? languageOf(node.owner)) : '';
}

/** The functions of XPath 1.0, and the three that Mule's engine for it adds. */
export const CORE_FUNCTIONS: ReadonlyMap<string, CoreFunction> = new Map(
  Object.entries({
    last: taking(0, 0, (_, { size }) => size),
    position: taking(0, 0, (_, { position }) => position),
    count: ofOne((value) => asNodes(value).length),
    name: ofName((node) => node.nodeName, true),
    'local-name': ofName((node) => node.localName, true),
    'namespace-uri': ofName((node) => node.namespaceURI ?? '', false),
    string: ofContext(asString),
    concat: taking(2, Number.POSITIVE_INFINITY, (values) => values.map(asString).join('')),
    'starts-with': ofStrings(2, (text, part) => text.startsWith(part)),
    'ends-with': ofStrings(2, (text, part) => text.endsWith(part)),
    contains: ofStrings(2, (text, part) => text.includes(part)),
    'substring-before': ofStrings(2, (text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
    'substring-after': ofStrings(2, (text, part) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    substring: taking(2, 3, substring),
    'string-length': ofContext((value) => Array.from(asString(value)).length),
    'normalize-space': ofContext((value) =>
      asString(value)
        .split(/[ \t\r\n]+/)
        .filter(Boolean)
        .join(' '),
    ),
    translate: ofStrings(3, translate),
    'upper-case': ofStrings(1, (text) => text.toUpperCase()),
    'lower-case': ofStrings(1, (text) => text.toLowerCase()),
    boolean: ofOne(asBoolean),
    not: ofOne((value) => !asBoolean(value)),
    true: taking(0, 0, () => true),
    false: taking(0, 0, () => false),
    lang: taking(1, 1, ([wanted = ''], { node }) =>
      `${languageOf(node)}-`.startsWith(`${asString(wanted).toLowerCase()}-`),
    ),
    number: ofContext(asNumber),
    sum: ofOne((value) => asNodes(value).reduce((total, node) => total + asNumber([node]), 0)),
    floor: ofOne((value) => Math.floor(asNumber(value))),
    ceiling: ofOne((value) => Math.ceil(asNumber(value))),
    round: ofOne((value) => Math.round(asNumber(value))),
  }),
);
