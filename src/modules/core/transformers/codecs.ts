import { isTextOrBytes, toBytes, toText } from '../../../payload/conversions.js';
import { type Element, transformer, transformerError } from '../../../sdk/index.js';
import { decodeEntities, encodeEntities } from './entities.js';

/** Node's decoders pass over what they do not know, which would turn damaged input into wrong bytes. */
function refuseStrays(text: string, stray: RegExp, format: string): void {
  const position = text.search(stray);
  if (position < 0) return;
  throw transformerError(
    `The payload is not ${format}: it has ${JSON.stringify(text[position])} at offset ${position}`,
  );
}

function fromBase64(text: string): Buffer {
  refuseStrays(text, /[^A-Za-z0-9+/=\s]/, 'Base64');
  const digits = text.replace(/\s+/g, '').replace(/={1,2}$/, '');
  if (digits.includes('=')) throw transformerError('The payload is not Base64: it has "=" before its end');
  if (digits.length % 4 === 1) throw transformerError('The payload is not Base64: it is cut off');
  return Buffer.from(digits, 'base64');
}

function fromHex(text: string): Buffer {
  const digits = text.trimEnd();
  refuseStrays(digits, /[^0-9a-f]/i, 'hexadecimal');
  if (digits.length % 2 === 1)
    throw transformerError('The payload is not hexadecimal: it has an odd number of digits');
  return Buffer.from(digits, 'hex');
}

function encoder(name: string, doc: string, format: 'base64' | 'hex'): Element {
  return transformer(name, {
    doc,
    accepts: isTextOrBytes,
    build: () => (payload, charset) => toBytes(payload, charset).toString(format),
  });
}

function textReader(name: string, doc: string, read: (text: string) => unknown): Element {
  return transformer(name, {
    doc,
    accepts: isTextOrBytes,
    build: () => (payload, charset) => read(toText(payload, charset)),
  });
}

export const codecTransformers: Element[] = [
  encoder('base64-encoder-transformer', 'Writes text or bytes as Base64, on one line.', 'base64'),
  textReader(
    'base64-decoder-transformer',
    'Reads Base64 into bytes. White space is passed over.',
    fromBase64,
  ),
  encoder('byte-array-to-hex-string-transformer', 'Writes bytes as lower-case hexadecimal digits.', 'hex'),
  textReader('hex-string-to-byte-array-transformer', 'Reads hexadecimal digits into bytes.', fromHex),
  textReader(
    'xml-entity-encoder-transformer',
    'Replaces markup characters and all that is not ASCII by entities. As on Mule, those of HTML 4 go by name.',
    encodeEntities,
  ),
  textReader(
    'xml-entity-decoder-transformer',
    'Replaces numeric entities, and the named ones of XML and HTML 4, by their characters.',
    decodeEntities,
  ),
];
