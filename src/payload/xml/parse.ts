import { isUtf8 } from 'node:buffer';
import { JavaException } from '../../base/java-exception.js';
import { javaClassName } from '../../base/values.js';
import { byteOrderMark, decode, isKnownCharset } from '../charset.js';
import { asBody } from '../conversions.js';
import { XmlDocument, XmlElement, XmlNode } from './nodes.js';
import { TreeBuilder, XmlParseError } from './tree-builder.js';

/** A tree takes about ten times the size of its text. */
export const MAX_DOCUMENT_SIZE: number = 64 * 1024 * 1024;

/** The charset of a document: by its byte-order mark, then its declaration, then `fallback`. */
export function xmlCharsetOf(start: Buffer, fallback = 'UTF-8'): string {
  const mark = byteOrderMark(start);
  if (mark) return mark.charset;
  if (start[0] === 0 && start[1] !== 0) return 'UTF-16BE';
  if (start[1] === 0 && start[0] !== 0) return 'UTF-16LE';
  const declared = /^<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(start.toString('latin1', 0, 200))?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  if (!declared || /^utf-?(16|32)/i.test(declared)) return fallback;
  if (isKnownCharset(declared)) return declared;
  throw new XmlParseError(`the encoding "${declared}" is not known`, 1, 1);
}

function checkSize(size: number): void {
  if (size <= MAX_DOCUMENT_SIZE) return;
  const message = `An XML document of ${size} bytes cannot be read whole: the limit is ${MAX_DOCUMENT_SIZE}. Split it first`;
  throw new JavaException('java.io.IOException', message);
}

/** The text of a String, of bytes or of a node. */
export function xmlTextOf(value: unknown, charset = 'UTF-8'): string {
  if (value instanceof XmlNode) return value.toString();
  if (typeof value === 'string') {
    checkSize(value.length);
    return value.startsWith('\ufeff') ? value.slice(1) : value;
  }
  const body = asBody(value);
  if (!body) {
    throw new JavaException(
      'java.lang.IllegalArgumentException',
      `A ${javaClassName(value)} cannot be read as XML`,
    );
  }
  checkSize(body.size);
  const bytes = body.bytes();
  const inUse = xmlCharsetOf(bytes, charset);
  const text = decode(bytes.subarray(byteOrderMark(bytes)?.length ?? 0), inUse);
  if (!/^utf-?8$/i.test(inUse) || isUtf8(bytes)) return text;
  const lines = text.slice(0, text.indexOf('\ufffd') + 1).split('\n');
  throw new XmlParseError(
    'the bytes are not UTF-8. Declare their encoding',
    lines.length,
    lines.at(-1)?.length ?? 1,
  );
}

/** Making a parser costs as much as reading a small document. One that has failed is not used again. */
let idleBuilder: TreeBuilder | undefined;

/** Reads a String or bytes. A document stays as it is, and an element is copied into one. */
export function parseXml(value: unknown, charset?: string): XmlDocument {
  if (value instanceof XmlDocument) return value;
  if (value instanceof XmlElement) return XmlDocument.around(value);
  const text = xmlTextOf(value, charset);
  const builder = idleBuilder ?? new TreeBuilder();
  idleBuilder = undefined;
  builder.write(text);
  const document = builder.close();
  idleBuilder = builder;
  return document;
}

/** Like `parseXml`, but any node stays as it is, in its own tree. */
export function toXmlNode(value: unknown, charset?: string): XmlNode {
  return value instanceof XmlNode ? value : parseXml(value, charset);
}
