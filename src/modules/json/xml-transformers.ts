import { isXmlInput } from '../../languages/xpath/object-tree.js';
import { jsonValueOf } from '../../payload/json/tree.js';
import { parseXml } from '../../payload/xml/index.js';
import {
  andThen,
  type Element,
  type Event,
  ensuring,
  inNamespace,
  Kind,
  type MaybePromise,
  MULE_NAMESPACE_BASE,
  type Processor,
  type Slots,
  transformer,
  transformerError,
} from '../../sdk/index.js';
import { reportingFailure, xsltTransformer } from '../xml/index.js';
import { isJsonInput, JSON_TYPE } from './objects.js';
import { jsonToXml, xmlToJson } from './xml-mapping.js';

function jsonOfXml(payload: unknown, charset: string): string {
  const root = parseXml(payload, charset).documentElement;
  if (!root) throw transformerError('The XML has no root element');
  return xmlToJson(root);
}

/** Runs a step of the XML module on the XML form of the payload. The message itself stays as it is. */
export function onXmlForm<T>(event: Event, charset: string, work: () => MaybePromise<T>): MaybePromise<T> {
  const { message } = event;
  const xml = jsonToXml(jsonValueOf(message.payload, charset));
  event.message = message.copy();
  event.message.payload = xml;
  return ensuring(work, () => {
    event.message = message;
  });
}

const jsonToXmlTransformer = transformer('json-to-xml-transformer', {
  doc: 'Turns a JSON object with one key into XML text. `@name` is an attribute, and `$` is text.',
  accepts: isJsonInput,
  produces: 'text/xml',
  build: () =>
    reportingFailure((payload, charset) => {
      const xml = jsonToXml(jsonValueOf(payload, charset));
      // JSON can hold characters that XML cannot, and prefixes that nothing declares.
      parseXml(xml);
      return xml;
    }),
});

const xmlToJsonTransformer = transformer('xml-to-json-transformer', {
  doc: 'Turns XML into JSON text. Every value is a string, and a repeated element is an array.',
  accepts: isXmlInput,
  produces: JSON_TYPE,
  build: () => reportingFailure(jsonOfXml),
});

/** The children keep the namespace of the XML module. */
const XSLT_CHILDREN: Slots = Object.fromEntries(
  Object.entries(xsltTransformer.children).map(([name, slot]) => {
    const accepts = slot.accepts.map((each) =>
      each instanceof Kind ? each : inNamespace(`${MULE_NAMESPACE_BASE}/xml`, each),
    );
    return [name, { ...slot, accepts }];
  }),
);

const jsonXsltTransformer = transformer('json-xslt-transformer', {
  doc: 'Applies a stylesheet to the XML form of JSON, and gives the result as JSON. It needs the optional SaxonJS.',
  attributes: xsltTransformer.attributes,
  children: XSLT_CHILDREN,
  accepts: isJsonInput,
  produces: JSON_TYPE,
  async build(config, context) {
    const step = await xsltTransformer.build({ ...config, returnClass: 'java.lang.String' }, context);
    const applyStylesheet = step.action as Processor;
    return reportingFailure((_, charset, event) =>
      onXmlForm(event, charset, () =>
        andThen(applyStylesheet(event), () => jsonOfXml(event.message.payload, charset)),
      ),
    );
  },
});

export const xmlElements: Element[] = [jsonToXmlTransformer, xmlToJsonTransformer, jsonXsltTransformer];
