import { MediaType } from '../../../base/media-type.js';
import {
  type Attributes,
  type AttributeValues,
  charset,
  type Event,
  type Expression,
  mediaType,
} from '../../../sdk/index.js';

export const TYPE_ATTRIBUTES = {
  mimeType: mediaType('The media type of the value.'),
  encoding: charset('The charset of the value.'),
} satisfies Attributes;

export function declaredType({
  mimeType,
  encoding,
}: AttributeValues<typeof TYPE_ATTRIBUTES>): MediaType | undefined {
  return encoding ? (mimeType ?? MediaType.UNKNOWN).withCharset(encoding) : mimeType;
}

const PAYLOAD = /^#\[\s*(?:message\.)?payload\s*\]$/;
const NAMED =
  /^#\[\s*(flowVars|sessionVars|message\.outboundProperties|message\.inboundProperties)(?:\.(\w+)|\[['"]([^'"]+)['"]\])\s*\]$/;
const BARE = /^#\[\s*(\w+)\s*\]$/;

/** As on Mule, an expression that only names the payload, a variable or a property hands its media type on. */
export function typeOfResult({ source }: Expression): ((event: Event) => MediaType | undefined) | undefined {
  if (PAYLOAD.test(source)) return (event) => event.message.mediaType;
  const [, scope = 'flowVars', byDot, byIndex] = NAMED.exec(source) ?? [];
  const name = byDot ?? byIndex ?? BARE.exec(source)?.[1];
  if (name === undefined) return undefined;
  return (event) => {
    const { message } = event;
    if (scope === 'flowVars') return event.variables.typeOf(name);
    if (scope === 'sessionVars') return event.session.typeOf(name);
    return (scope === 'message.inboundProperties' ? message.inbound : message.outbound).typeOf(name);
  };
}
