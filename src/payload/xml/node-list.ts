import type { XmlNode } from './nodes.js';

/** A list of nodes, as the W3C DOM hands one out. */
export class NodeList {
  readonly #nodes: readonly XmlNode[];

  constructor(nodes: readonly XmlNode[]) {
    this.#nodes = nodes;
  }

  get javaClassName(): string {
    return 'org.w3c.dom.NodeList';
  }

  protected get nodes(): readonly XmlNode[] {
    return this.#nodes;
  }

  get length(): number {
    return this.nodes.length;
  }

  item(index: number): XmlNode | null {
    return this.nodes[index] ?? null;
  }

  [Symbol.iterator](): Iterator<XmlNode> {
    return this.nodes[Symbol.iterator]();
  }

  toString(): string {
    return this.nodes.join('');
  }
}
