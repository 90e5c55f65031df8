import { MediaType } from '../../base/media-type.js';
import { encode } from '../../payload/charset.js';
import { isTextOrBytes } from '../../payload/conversions.js';
import { parseXml, serializeXml, XmlDocument, XmlNode, xmlTextOf } from '../../payload/xml/index.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  attempt,
  type BuildContext,
  boolean,
  charset,
  convertersOf,
  JavaException,
  noEffect,
  type Transform,
  transformerError,
  unsupported,
} from '../../sdk/index.js';

/* What the XML transformers have in common. */

export const XML_ATTRIBUTES = {
  outputEncoding: charset("The charset of the result. By default it is the message's."),
  acceptExternalEntities: unsupported('External entities are never resolved.', 'false'),
  expandInternalEntities: boolean(
    '`false` refuses a document that declares entities. Otherwise they expand, within limits.',
  ),
} satisfies Attributes;

export const POOL_ATTRIBUTES = {
  maxActiveTransformers: noEffect('One compiled form serves all messages.'),
  maxIdleTransformers: noEffect('One compiled form serves all messages.'),
} satisfies Attributes;

const TEXT_XML = MediaType.parse('text/xml');

/** Reports a failure as Mule does, as a TransformerException with the cause in its message. */
export function reportingFailure(transform: Transform): Transform {
  const fail = (error: unknown): never => {
    throw error instanceof JavaException &&
      !error.isInstanceOf('org.mule.api.transformer.TransformerException')
      ? transformerError(error.message, error)
      : error;
  };
  return (payload, charsetIn, event) => attempt(() => transform(payload, charsetIn, event), fail);
}

export type XmlTransform = (
  payload: unknown,
  charsets: { readonly input: string; readonly output: string },
  event: Parameters<Transform>[2],
) => ReturnType<Transform>;

/**
 * Applies `XML_ATTRIBUTES`, for a transformer that is declared with `produces: 'same'`. As on Mule, the result is
 * labelled as XML unless the transformer has a `returnClass`.
 */
export function xmlTransform(
  config: AttributeValues<typeof XML_ATTRIBUTES> & { readonly returnClass: string | undefined },
  transform: XmlTransform,
): Transform {
  const { outputEncoding, expandInternalEntities, returnClass } = config;
  return reportingFailure((payload, input, event) => {
    if (
      expandInternalEntities === false &&
      isTextOrBytes(payload) &&
      declaresEntities(xmlTextOf(payload, input))
    ) {
      throw transformerError('The XML declares entities, and expandInternalEntities is false');
    }
    return andThen(transform(payload, { input, output: outputEncoding ?? input }, event), (result) => {
      const { message } = event;
      const type = returnClass === undefined ? TEXT_XML : message.mediaType;
      message.mediaType = type.withCharset(outputEncoding ?? message.mediaType.charset);
      return result;
    });
  });
}

function declaresEntities(text: string): boolean {
  return text.includes('<!DOCTYPE') && text.includes('<!ENTITY');
}

/** The text to give to a library with a parser of its own: it is within the limits, and has no DOCTYPE. */
export function plainTextOf(payload: unknown, charsetIn: string): { text: string; tree: XmlNode } {
  if (payload instanceof XmlNode) return { text: serializeXml(payload), tree: payload };
  const text = xmlTextOf(payload, charsetIn);
  const tree = parseXml(text);
  return { text: text.includes('<!DOCTYPE') ? serializeXml(tree) : text, tree };
}

export const wantsText = (returnClass: string | undefined): boolean =>
  returnClass?.trim() === 'java.lang.String';

/** Lets `returnClass` and `auto-transformer` go between bytes and a DOM by the document's own declaration. */
export function addDomConverters(context: BuildContext): void {
  context.shared(addDomConverters, () => {
    const converters = convertersOf(context.environment);
    converters.add({
      produces: (className) => /^org\.(w3c\.dom|dom4j)\.(Document|Node)$/.test(className),
      accepts: isTextOrBytes,
      convert: (value, conversion) => parseXml(value, conversion.charset),
    });
    converters.add({
      produces: (className) => className === '[B',
      accepts: (value) => value instanceof XmlDocument,
      convert: (value, conversion) =>
        encode(serializeXml(parseXml(value), { declaration: conversion.charset }), conversion.charset),
    });
    return true;
  });
}
