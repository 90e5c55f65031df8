import type { XmlElement } from '../config/xml-element.js';
import type { BuildContext } from './context.js';

const names = new WeakMap<XmlElement, string>();

/** A flow, or the like, calls this in its `build`, so that the elements inside it are named after it. */
export function nameStateWithin({ element, name, isTopLevel }: BuildContext): void {
  if (!isTopLevel) return;
  const counts = new Map<string, number>();
  const visit = (node: XmlElement): void => {
    const count = (counts.get(node.name) ?? 0) + 1;
    counts.set(node.name, count);
    names.set(node, `${name}/${node.name}/${count}`);
    node.children.forEach(visit);
  };
  element.children.forEach(visit);
}

/**
 * The name under which an element stores its state, such as `orders/resequencer/1`. Unlike a line number, it
 * outlasts an edit of the file. Call it once loading is over.
 */
export function stateName(context: BuildContext): string {
  return names.get(context.element) ?? context.name;
}
