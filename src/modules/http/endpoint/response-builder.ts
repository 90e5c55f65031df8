import { stringOf } from '../../../base/values.js';
import type { Evaluate } from '../../../languages/context.js';
import {
  andThen,
  boolean,
  chain,
  child,
  type Element,
  expression,
  integer,
  many,
  mapInOrder,
  oneOf,
  PROCESSOR,
  processor,
  unsupported,
} from '../../../sdk/index.js';
import { headerName } from '../builders.js';
import { asText, dynamic, evaluateAll } from '../dynamic.js';
import { checkedStatus } from '../listener/response-builder.js';
import { parseStatus } from '../outgoing.js';
import { percentEncoded } from '../protocol/forms.js';
import { inheritedContentType } from './inbound.js';

type Field = Evaluate<readonly [name: string, value: string]>;

const printed = (value: unknown): string => (value instanceof Date ? value.toUTCString() : stringOf(value));

const VALUE = expression('The value. A date is written as HTTP wants it.').required();

function fixedHeader(name: string): Element<Field> {
  return child<Field, { value: typeof VALUE }>(name.toLowerCase(), {
    doc: `Sets the ${name} header.`,
    attributes: { value: VALUE },
    build:
      ({ value }) =>
      (event) =>
        andThen(value(event), (result) => [name, printed(result)]),
  });
}

const header = child('header', {
  doc: 'Sets a header.',
  attributes: { name: expression('The name.').required().map(headerName).map(asText), value: VALUE },
  build(attributes): Field {
    const evaluate = evaluateAll({ name: attributes.name, value: attributes.value });
    return (event) => evaluate(event).then(({ name, value }) => [name, printed(value)]);
  },
});

/** Lists the directives that are given: a flag by its name, and any other value as `name=value`. */
function directives(values: readonly (readonly [name: string, value: unknown])[]): string[] {
  // A semicolon in a value would start another directive.
  const text = (value: unknown): string =>
    printed(value).replace(/;/g, (character) => percentEncoded(character));
  return values
    .filter(([, value]) => value != null && value !== false)
    .map(([name, value]) => (value === true ? text(name) : `${text(name)}=${text(value)}`));
}

const setCookie = child('set-cookie', {
  doc: 'Adds a Set-Cookie header.',
  attributes: {
    name: expression('The name.').required().map(asText),
    value: expression('The value.').required().map(asText),
    domain: expression('The domain to which it is sent.'),
    path: expression('The path below which it is sent.'),
    expiryDate: expression('When it ends: a date, or text in the form of HTTP.'),
    maxAge: dynamic(integer('How many seconds it lasts.', { min: -1 })),
    secure: dynamic(boolean('It is sent only over HTTPS.')),
    version: dynamic(integer('The version of the cookie specification.')),
  },
  build({ name, value, domain, path, expiryDate, maxAge, secure, version }): Field {
    const evaluate = evaluateAll({ name, value, domain, path, expiryDate, maxAge, secure, version });
    return async (event) => {
      const cookie = await evaluate(event);
      const parts = directives([
        [cookie.name, cookie.value],
        ['Version', cookie.version || undefined],
        ['Domain', cookie.domain],
        ['Max-Age', cookie.maxAge === -1 ? undefined : cookie.maxAge],
        ['Expires', cookie.expiryDate],
        ['Path', cookie.path],
        ['Secure', cookie.secure],
      ]);
      return ['Set-Cookie', parts.join('; ')];
    };
  },
});

const cacheControl = child('cache-control', {
  doc: 'Sets the Cache-Control header.',
  attributes: {
    directive: dynamic(oneOf(['public', 'private'], 'Who may keep the response.')),
    noCache: dynamic(boolean('Adds `no-cache`.')),
    noStore: dynamic(boolean('Adds `no-store`.')),
    mustRevalidate: dynamic(boolean('Adds `must-revalidate`.')),
    maxAge: dynamic(integer('Adds `max-age`, in seconds.')),
  },
  build({ directive, noCache, noStore, mustRevalidate, maxAge }): Field {
    const evaluate = evaluateAll({ directive, noCache, noStore, mustRevalidate, maxAge });
    return async (event) => {
      const cache = await evaluate(event);
      const parts = directives([
        [cache.directive ?? '', cache.directive !== undefined],
        ['no-cache', cache.noCache],
        ['no-store', cache.noStore],
        ['must-revalidate', cache.mustRevalidate],
        ['max-age', cache.maxAge],
      ]);
      return ['Cache-Control', parts.join(',')];
    };
  },
});

/** These add to an earlier value. Any other header replaces it. */
const REPEATABLE = /^(set-cookie|cache-control)$/i;

export const responseBuilder = processor('response-builder', {
  doc: 'In a flow: sets the status and headers of the response, as outbound properties. A transformer inside it makes the body.',
  attributes: {
    status: expression('The status.').default(200).map(checkedStatus),
    contentType: expression("The Content-Type. By default it is the request's, or else text/plain."),
    propagateMuleProperties: unsupported('', 'false'),
  },
  children: {
    fields: many(header, fixedHeader('Location'), fixedHeader('Expires'), setCookie, cacheControl),
    steps: many(PROCESSOR),
  },
  build({ status, contentType, fields, steps }) {
    const transform = chain(steps);
    return async (event) => {
      const code = parseStatus(await status(event));
      const type = (await contentType?.(event)) ?? inheritedContentType(event) ?? 'text/plain';
      const pairs = await mapInOrder(fields, (field) => field(event));
      const { outbound } = event.message;
      outbound.set('http.status', code).set('Content-Type', type);
      for (const [name, value] of pairs.filter(([, text]) => text !== '')) {
        const earlier = REPEATABLE.test(name) ? outbound.get(name) : undefined;
        outbound.set(name, earlier === undefined ? value : [earlier, value].flat());
      }
      return transform(event);
    };
  },
});
