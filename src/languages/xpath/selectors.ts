import { type NodeList, toXmlNode, XmlElement, type XmlNode } from '../../payload/xml/index.js';
import { standAlone } from '../../payload/xml/items.js';
import type { LanguageEvent } from '../context.js';
import type { Namespaces } from './namespaces.js';
import { childPathOf, isStreamed, streamMatches, withAncestors } from './streaming.js';
import { asNodes, toJava, type Value } from './values.js';
import { compileXPath1 } from './xpath1.js';
import { compileXPath3, type ResultType } from './xpath3.js';

/* XPaths as flows use them: on a payload in any form, with the flow variables, and streaming where they can. */

type Surroundings = Pick<LanguageEvent, 'encoding' | 'variables'>;

export type TypedSelector = (input: unknown, event: Surroundings, type: ResultType) => unknown;

export function compileTypedSelector(
  source: string,
  namespaces: Namespaces,
  isTransient = false,
): TypedSelector {
  const xpath = compileXPath3(source, namespaces, isTransient);
  const path = childPathOf(source, namespaces);
  return (input, { encoding, variables }, type) => {
    const select = (): unknown => xpath(toXmlNode(input, encoding), variables, type);
    if (!path || type !== 'NODESET' || !isStreamed(input)) return select();
    return streamMatches(input, encoding, path, withAncestors, () => select() as NodeList);
  };
}

/** What the older evaluators make of a match: its text, the node itself, or a document around a copy of it. */
export type MatchForm = 'text' | 'node' | 'document';
export type Selector = (input: unknown, event: Surroundings) => unknown;

/** An element's own text, without that of its descendants. */
export function ownText(node: XmlNode): string {
  if (!(node instanceof XmlElement)) return node.textContent;
  return node.childNodes.map((child) => (child.nodeType === 3 ? child.textContent : '')).join('');
}

function inDocument(node: XmlNode): XmlNode {
  if (!(node instanceof XmlElement)) return node;
  const parent = node.parentNode instanceof XmlElement ? node.parentNode : undefined;
  return standAlone({ element: node.cloneNode(true), parent });
}

/** XPath 1.0. It gives null for no match, the match for one, and a list for more. */
export function compileSelector(source: string, namespaces: Namespaces, form: MatchForm): Selector {
  const xpath = compileXPath1(source, { namespaces });
  const path = form === 'text' ? undefined : childPathOf(source, namespaces);
  const present = form === 'document' ? inDocument : (node: XmlNode) => node;
  return (input, { encoding, variables }) => {
    const select = (): Value => xpath(toXmlNode(input, encoding), variables);
    if (path && isStreamed(input)) {
      const readWhole = (): XmlNode[] => asNodes(select()).map(present);
      return streamMatches(
        input,
        encoding,
        path,
        form === 'node' ? withAncestors : standAlone,
        readWhole,
      ).collapsed();
    }
    const value = select();
    if (!Array.isArray(value)) return toJava(value);
    const matches = form === 'text' ? value.map(ownText) : value.map(present);
    return matches.length > 1 ? matches : (matches[0] ?? null);
  };
}
