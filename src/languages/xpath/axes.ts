import { XMLNS_NAMESPACE, XmlAttribute, XmlElement, type XmlNode } from '../../payload/xml/index.js';

/** Visits the nodes of an axis, nearest first. */
export type Axis = (node: XmlNode, visit: (found: XmlNode) => void) => void;

const child: Axis = (node, visit) => {
  for (let found = node.firstChild; found; found = found.nextSibling) visit(found);
};

const descendant: Axis = (node, visit) => {
  for (let found = node.firstChild; found; found = found.nextSibling) descendantOrSelf(found, visit);
};

const descendantOrSelf: Axis = (node, visit) => {
  visit(node);
  descendant(node, visit);
};

const ancestorOrSelf: Axis = (node, visit) => {
  for (let found: XmlNode | null = node; found; found = found.owner) visit(found);
};

/** Going by way of the parent makes an element from a stream say that its siblings are gone. */
const hasSiblings = (node: XmlNode): boolean => node.parentNode?.firstChild != null;

const followingSibling: Axis = (node, visit) => {
  if (hasSiblings(node)) for (let found = node.nextSibling; found; found = found.nextSibling) visit(found);
};

const precedingSibling: Axis = (node, visit) => {
  if (!hasSiblings(node)) return;
  for (let found = node.previousSibling; found; found = found.previousSibling) visit(found);
};

const backwards: Axis = (node, visit) => {
  for (let found = node.lastChild; found; found = found.previousSibling) backwards(found, visit);
  visit(node);
};

const following: Axis = (node, visit) => {
  if (node instanceof XmlAttribute && node.owner) descendant(node.owner, visit);
  ancestorOrSelf(node, (above) => followingSibling(above, (sibling) => descendantOrSelf(sibling, visit)));
};

const preceding: Axis = (node, visit) =>
  ancestorOrSelf(node, (above) => precedingSibling(above, (sibling) => backwards(sibling, visit)));

const attribute: Axis = (node, visit) => {
  if (!(node instanceof XmlElement)) return;
  for (const found of node.attributes) if (found.namespaceURI !== XMLNS_NAMESPACE) visit(found);
};

export const AXES: ReadonlyMap<string, Axis> = new Map<string, Axis>([
  ['child', child],
  ['attribute', attribute],
  ['self', (node, visit) => visit(node)],
  ['parent', (node, visit) => node.owner && visit(node.owner)],
  ['descendant', descendant],
  ['descendant-or-self', descendantOrSelf],
  ['ancestor', (node, visit) => node.owner && ancestorOrSelf(node.owner, visit)],
  ['ancestor-or-self', ancestorOrSelf],
  ['following', following],
  ['following-sibling', followingSibling],
  ['preceding', preceding],
  ['preceding-sibling', precedingSibling],
]);

export const isReverseAxis = (name: string): boolean => /^(ancestor|preceding)/.test(name);

/** Sorts, and drops repeats. It walks only the branches that lead to one of the nodes. */
export function inDocumentOrder(nodes: XmlNode[]): XmlNode[] {
  if (nodes.length < 2) return nodes;
  const wanted = new Set(nodes);
  const branches = new Map<XmlNode | null, XmlNode[]>();
  const seen = new Set<XmlNode>();
  for (const start of wanted) {
    for (let node: XmlNode | null = start; node && !seen.has(node); node = node.owner) {
      seen.add(node);
      const known = branches.get(node.owner);
      if (known) known.push(node);
      else branches.set(node.owner, [node]);
    }
  }
  const sorted: XmlNode[] = [];
  const visit = (node: XmlNode): void => {
    if (!seen.has(node)) return;
    if (wanted.has(node)) sorted.push(node);
    const below = branches.get(node) ?? [];
    if (below.length < 2) return below.forEach(visit);
    attribute(node, visit);
    child(node, visit);
  };
  branches.get(null)?.forEach(visit);
  return sorted;
}
