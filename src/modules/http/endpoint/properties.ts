import { PropertyMap } from '../../../base/property-map.js';
import type { Message } from '../../../payload/message.js';
import { propertyHeaders } from '../outgoing.js';
import { type ParameterMap, parseQuery, rawPairs } from '../protocol/forms.js';
import type { HeaderList } from '../protocol/headers.js';

/** A name that is repeated gets a list. */
export function withLists(parameters: ParameterMap): Map<string, unknown> {
  const entries = Array.from(parameters.toListValuesMap());
  return new Map(entries.map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
}

/** What the transport makes of the headers of a request or a reply, and of the URI that was asked for. */
export function transportProperties(headers: HeaderList, query: string): PropertyMap {
  const fields = new PropertyMap();
  for (const [name, value] of headers.entries()) {
    const key = name.replace(/^X-(?=MULE_)/i, '');
    const earlier = fields.get(key) as string | string[] | undefined;
    if (earlier === undefined) fields.set(key, value);
    // A cookie's date has a comma in it, so cookies cannot be joined.
    else if (key.toLowerCase() === 'set-cookie') fields.set(key, [earlier, value].flat());
    else fields.set(key, `${earlier as string},${value}`);
  }
  fields.delete('MULE_SESSION');
  const properties = new PropertyMap(fields);
  // As on Mule, these are left escaped.
  for (const [name, value] of rawPairs(query)) properties.set(name, value ?? '');
  return properties
    .set('http.headers', fields)
    .set('http.query.string', query)
    .set('http.query.params', withLists(parseQuery(query)));
}

/** Mule's own properties travel with `X-` before their names. */
export function transportHeaders(message: Message): HeaderList {
  return propertyHeaders(message, (name) => (name.startsWith('MULE_') ? `X-${name}` : name)).delete(
    'cookies',
  );
}
