import { PropertyMap } from '../../base/property-map.js';
import { Message } from '../../payload/message.js';
import type { LanguageEvent } from '../context.js';
import { callMethod, illegalArgument, type Methods, toMap, toStr } from '../jdk/index.js';

/* On Mule a message holds the flow and session variables too. Here its event does, so a script is told which that is. */

type Scopes = Pick<LanguageEvent, 'variables' | 'session'>;

const scopes = new WeakMap<Message, Scopes>();

export function attachScopes(event: LanguageEvent): void {
  scopes.set(event.message, event);
}

function scopesOf(message: Message): Scopes {
  const found = scopes.get(message) ?? { variables: new PropertyMap(), session: new PropertyMap() };
  scopes.set(message, found);
  return found;
}

/** Goes on with a message that a script returned, and with the variables that it set on it. */
export function adoptMessage(event: LanguageEvent, message: Message): void {
  const { variables, session } = scopesOf(message);
  if (variables !== event.variables) for (const [name, value] of variables) event.variables.set(name, value);
  if (session !== event.session) for (const [name, value] of session) event.session.set(name, value);
  event.message = message;
}

/** `new DefaultMuleMessage(payload, …)`, with a message to copy or with maps of properties. */
export function newMessage([payload, ...others]: readonly unknown[]): Message {
  const model = [payload, ...others].find((value) => value instanceof Message);
  const message = model?.copy() ?? new Message();
  if (!(payload instanceof Message)) message.setPayload(payload);
  if (model) scopes.set(message, scopesOf(model));
  const maps = others.filter((value) => value instanceof Map);
  const targets = maps.length > 1 ? [message.inbound, message.outbound] : [message.outbound];
  for (const [index, target] of targets.entries()) {
    for (const [name, value] of maps[index] ?? []) target.set(toStr(name), value);
  }
  return message;
}

function scopeIn(message: Message, scope: unknown = 'OUTBOUND'): PropertyMap {
  const name = toStr(scope).toUpperCase();
  if (name === 'INBOUND') return message.inbound;
  if (name === 'OUTBOUND') return message.outbound;
  if (name === 'INVOCATION') return scopesOf(message).variables;
  if (name === 'SESSION') return scopesOf(message).session;
  throw illegalArgument(`${name} is not a scope of properties`);
}

const read = (message: Message, name: unknown, scope?: unknown, fallback?: unknown): unknown =>
  scopeIn(message, scope).get(toStr(name)) ?? fallback;
const write = (message: Message, name: unknown, value: unknown, scope?: unknown): void =>
  void scopeIn(message, scope).set(toStr(name), value);
const namesIn = (message: Message, scope?: unknown): Set<string> => new Set(scopeIn(message, scope).keys());

/** What a script's `message` has beyond the one of expressions. */
export const SCOPE_METHODS: Methods<Message> = {
  getProperty: read,
  setProperty: write,
  getPropertyNames: namesIn,
  getInvocationProperty: (self, name, fallback) => read(self, name, 'INVOCATION', fallback),
  getSessionProperty: (self, name, fallback) => read(self, name, 'SESSION', fallback),
  setInvocationProperty: (self, name, value) => write(self, name, value, 'INVOCATION'),
  setSessionProperty: (self, name, value) => write(self, name, value, 'SESSION'),
  setInboundProperty: (self, name, value) => write(self, name, value, 'INBOUND'),
  getInvocationPropertyNames: (self) => namesIn(self, 'INVOCATION'),
  getSessionPropertyNames: (self) => namesIn(self, 'SESSION'),
  findPropertyInAnyScope: (self, name, fallback) =>
    ['OUTBOUND', 'INVOCATION', 'SESSION', 'INBOUND']
      .map((scope) => read(self, name, scope))
      .find((value) => value != null) ?? fallback,
  addProperties(self, properties, scope) {
    for (const [name, value] of toMap(properties)) write(self, name, value, scope);
  },
  removeProperty(self, name, scope) {
    const previous = read(self, name, scope);
    for (const each of scope === undefined ? ['OUTBOUND', 'INVOCATION'] : [scope])
      write(self, name, null, each);
    return previous;
  },
  clearProperties: (self, scope) => scopeIn(self, scope).clear(),
  getOriginalPayload: (self) => self.payload,
  addAttachment: (self, name, content) => callMethod(self, 'addOutboundAttachment', [name, content]),
  removeOutboundAttachment: (self, name) => void self.outboundAttachments.delete(toStr(name)),
  setEncoding(self, encoding) {
    self.mediaType = self.mediaType.withCharset(toStr(encoding));
  },
};
