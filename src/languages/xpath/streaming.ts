import { ConfigError } from '../../base/config-error.js';
import { JavaException } from '../../base/java-exception.js';
import { Body } from '../../payload/body.js';
import { NodeList, type XmlElement, type XmlNode } from '../../payload/xml/index.js';
import { type ChildPath, readElements, type StreamedElement } from '../../payload/xml/items.js';
import type { Namespaces } from './namespaces.js';
import { parseXPath1 } from './syntax.js';
import { xpathError } from './values.js';
import { compileNodeTest } from './xpath1.js';

/** A smaller file is read whole, so that each part can still look at the rest of its document. */
const STREAMED_FROM_SIZE = 8 * 1024 * 1024;

/** The tests of a path such as `/orders/order`. Undefined for any other XPath. */
export function childPathOf(source: string, namespaces: Namespaces): ChildPath | undefined {
  try {
    const syntax = parseXPath1(source);
    if (syntax.type !== 'path' || syntax.start !== 'root' || syntax.steps.length === 0) return undefined;
    const isPlain = syntax.steps.every(
      ({ axis, test, predicates }) => axis === 'child' && test.kind === 'name' && predicates.length === 0,
    );
    return isPlain
      ? syntax.steps.map(({ test }) => compileNodeTest(test, 'child', { namespaces }))
      : undefined;
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

export function isStreamed(input: unknown): input is Body {
  return input instanceof Body && input.file !== undefined && input.size > STREAMED_FROM_SIZE;
}

/** Finding nothing there would pass for a result, so looking into an ancestor is an error. */
const GONE: PropertyDescriptor = {
  get(): never {
    throw xpathError(
      `This element was streamed from a file of over ${STREAMED_FROM_SIZE} bytes, so the rest of the document is out of reach. Use a path relative to the element`,
    );
  },
};
const shells = new WeakMap<XmlNode, XmlNode>();

/** An ancestor of streamed elements: it has its name and attributes, and no content. */
function shellOf(ancestor: XmlNode): XmlNode {
  let shell = shells.get(ancestor);
  if (!shell) {
    shell = Object.defineProperties(ancestor.cloneNode(), { firstChild: GONE, lastChild: GONE });
    shell.parentNode = ancestor.parentNode && shellOf(ancestor.parentNode);
    shells.set(ancestor, shell);
  }
  return shell;
}

export function withAncestors({ element, parent }: StreamedElement): XmlElement {
  element.parentNode = parent ? shellOf(parent) : null;
  return element;
}

/** Matches that a splitter or `foreach` reads one by one. Any other use reads the whole document first. */
export class StreamedNodes extends NodeList {
  #nodes: readonly XmlNode[] | undefined;

  constructor(
    private readonly stream: () => AsyncGenerator<XmlNode>,
    private readonly readWhole: () => Iterable<XmlNode>,
  ) {
    super([]);
  }

  protected override get nodes(): readonly XmlNode[] {
    this.#nodes ??= Array.from(this.readWhole());
    return this.#nodes;
  }

  [Symbol.asyncIterator](): AsyncGenerator<XmlNode> {
    return this.stream();
  }

  /** As the older evaluators answer: null for no match, the node for one, and all of them for more. */
  async collapsed(): Promise<XmlNode | this | null> {
    let first: XmlNode | null = null;
    try {
      for await (const node of this) {
        if (first) return this;
        first = node;
      }
    } catch (error) {
      // The fault comes up again, after the match before it has been handed over.
      if (first && error instanceof JavaException) return this;
      throw error;
    }
    return first;
  }
}

export function streamMatches(
  body: Body,
  charset: string,
  path: ChildPath,
  present: (found: StreamedElement) => XmlNode,
  readWhole: () => Iterable<XmlNode>,
): StreamedNodes {
  async function* stream(): AsyncGenerator<XmlNode> {
    for await (const found of readElements(body, charset, path)) yield present(found);
  }
  return new StreamedNodes(stream, readWhole);
}
