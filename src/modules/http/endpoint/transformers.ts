import { STATUS_CODES } from 'node:http';
import { MediaType } from '../../../base/media-type.js';
import { stringOf } from '../../../base/values.js';
import { wildcardList } from '../../../base/wildcard.js';
import { toBody, toText } from '../../../payload/conversions.js';
import { boolean, type Element, filter, text, transformer, transformerError } from '../../../sdk/index.js';
import { FORM_TYPE, ParameterMap, parseForm, parseQuery } from '../protocol/forms.js';
import { inheritedContentType, transportResponse } from './inbound.js';
import { withLists } from './properties.js';

const bodyToParameterMap = transformer('body-to-parameter-map-transformer', {
  doc: 'Makes a map of the query of a GET, or of a posted form. A repeated name gets a list, and an empty value is left out.',
  build:
    () =>
    (payload, charset, { message: { inbound } }) => {
      const parameters = (): ParameterMap => {
        if (payload instanceof ParameterMap) return payload;
        if (inbound.get('http.method') === 'GET') {
          const query =
            payload == null
              ? inbound.get('http.query.string')
              : /\?(.*)/s.exec(toText(payload, charset))?.[1];
          return parseQuery(stringOf(query ?? ''), charset);
        }
        if (MediaType.parse(stringOf(inbound.get('Content-Type'))).mimeType === FORM_TYPE) {
          return parseForm(toBody(payload, charset), charset);
        }
        throw transformerError(`The request is not a GET, and its Content-Type is not ${FORM_TYPE}`);
      };
      return new Map(Array.from(withLists(parameters())).filter(([, value]) => value));
    },
});

const responseToString = transformer('http-response-to-string-transformer', {
  doc: 'Writes out the response that the message stands for: the status line, the headers and the body.',
  produces: 'text/plain',
  build: () => (_payload, charset, event) => {
    const { status, headers, entity } = transportResponse(event, 200, inheritedContentType(event));
    const fields = headers.entries().map(([name, value]) => `${name}: ${value}`);
    const statusLine = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`;
    return [statusLine, ...fields, '', toText(entity.content, charset)].join('\r\n');
  },
});

const implicit = [
  'http-response-to-object-transformer',
  'message-to-http-response-transformer',
  'object-to-http-request-transformer',
].map((name) =>
  transformer(name, {
    doc: 'An endpoint makes this conversion by itself, so the payload passes unchanged.',
    produces: 'same',
    build: () => (payload) => payload,
  }),
);

export const TRANSFORMERS: Element[] = [bodyToParameterMap, responseToString, ...implicit];

export const requestWildcardFilter = filter('request-wildcard-filter', {
  doc: 'Lets a request through if its path and query match.',
  attributes: {
    pattern: text('Patterns separated by commas, in which `*` stands for any characters.').required(),
    caseSensitive: boolean('Whether case counts.').default(true),
  },
  build({ pattern, caseSensitive }) {
    const matches = wildcardList(pattern, caseSensitive);
    return ({ message: { inbound } }) => {
      const target = inbound.get('http.request') ?? inbound.get('http.request.uri');
      return target !== undefined && matches(stringOf(target));
    };
  },
});
