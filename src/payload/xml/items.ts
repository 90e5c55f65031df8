import type { MediaType } from '../../base/media-type.js';
import type { Body } from '../body.js';
import { MAX_RECORD_LENGTH } from '../records.js';
import { DamagedTextError, readText } from '../text-stream.js';
import { XmlDocument, type XmlElement } from './nodes.js';
import { xmlCharsetOf } from './parse.js';
import { TreeBuilder, XmlParseError } from './tree-builder.js';

/** One test for each level, from the root down. */
export type ChildPath = readonly ((element: XmlElement) => boolean)[];

export interface StreamedElement {
  /** It is in no tree. */
  readonly element: XmlElement;
  /** The element that held it. That one has its attributes and its ancestors, but its content is gone. */
  readonly parent: XmlElement | undefined;
}

async function charsetOf(body: Body, fallback: string | undefined): Promise<string> {
  for await (const start of body.stream() as AsyncIterable<Buffer>) return xmlCharsetOf(start, fallback);
  return 'UTF-8';
}

/** The elements at a path, read as they are asked for. Those before a fault are all given before it is thrown. */
export async function* readElements(
  body: Body,
  charset: string | undefined,
  path: ChildPath,
): AsyncGenerator<StreamedElement> {
  const ready: StreamedElement[] = [];
  let matchedDepth = 0;
  let pendingLength = 0;
  let lastClosed: XmlElement | undefined;
  const builder = new TreeBuilder({
    opened(element, depth) {
      if (matchedDepth === depth - 1 && path[matchedDepth]?.(element)) matchedDepth = depth;
    },
    closed(element, depth) {
      lastClosed = element;
      const isInItem = matchedDepth === path.length;
      if (isInItem && depth > path.length) return;
      const parent = depth > 1 ? (element.parentNode as XmlElement) : undefined;
      if (isInItem) ready.push({ element, parent });
      element.parentNode?.removeChild(element);
      matchedDepth = Math.min(matchedDepth, depth - 1);
      pendingLength = 0;
    },
    keepsContent: () => matchedDepth === path.length,
  });
  try {
    for await (const text of readText(body, await charsetOf(body, charset))) {
      pendingLength += text.length;
      builder.write(text);
      if (pendingLength > MAX_RECORD_LENGTH) {
        builder.fail(`an element is longer than the limit of ${MAX_RECORD_LENGTH} characters`);
      }
      yield* ready.splice(0);
    }
    builder.close();
  } catch (error) {
    // The parser closes an element before it finds that the end tag is another's.
    const isMismatch = error instanceof XmlParseError && error.reason.startsWith('unexpected close tag');
    if (isMismatch && ready.at(-1)?.element === lastClosed) ready.pop();
    yield* ready.splice(0);
    if (error instanceof DamagedTextError) builder.fail('some bytes after this place are not UTF-8');
    throw error;
  }
}

/** Makes the element the root of a document, with the namespace declarations that it had in scope. */
export function standAlone({ element, parent }: StreamedElement): XmlDocument {
  for (const [prefix, uri] of parent?.namespacesInScope() ?? []) {
    const name = prefix ? `xmlns:${prefix}` : 'xmlns';
    if (!element.getAttributeNode(name)) element.setAttribute(name, uri);
  }
  const document = new XmlDocument();
  document.link(element);
  return document;
}

/** The child elements of the root, each as the root of a document of its own. */
export async function* readXmlItems(body: Body, { charset }: MediaType): AsyncGenerator<XmlElement> {
  for await (const item of readElements(body, charset, [() => true, () => true])) {
    standAlone(item);
    yield item.element;
  }
}
