import { MediaType } from '../../base/media-type.js';
import type { PropertyMap } from '../../base/property-map.js';
import type { Event } from '../../engine/event.js';
import { Attachment } from '../../payload/attachment.js';
import { NULL_PAYLOAD_TEXT, toBody, toBytes, toText } from '../../payload/conversions.js';
import { CORRELATION_ID, correlationIdOf, groupSizeOf, sequenceOf } from '../../payload/correlation.js';
import type { Message } from '../../payload/message.js';
import type { MuleAttachment, MuleMessage, PropertyScope } from './api.js';
import { plain } from './members.js';
import { java } from './object-model.js';
import { fullClassName } from './signatures.js';

/** A message as the user's code sees it. As on Mule, it reaches the variables of its event too. */
export class MessageView implements MuleMessage {
  readonly #message: Message;
  readonly #event: Event;

  constructor(event: Event, message: Message = event.message) {
    this.#event = event;
    this.#message = message;
  }

  /** The engine's message behind `value`, if that is a view. */
  static unwrap(value: unknown): Message | undefined {
    return value instanceof MessageView ? value.#message : undefined;
  }

  getPayload<T>(className?: string): T {
    const { payload } = this.#message;
    const wanted = className && fullClassName(className);
    return plain(wanted ? java().convert(payload, wanted, this.getEncoding()) : payload) as T;
  }

  getPayloadAsString(encoding: string = this.getEncoding()): string {
    return toText(this.#message.payload ?? NULL_PAYLOAD_TEXT, encoding);
  }

  getPayloadAsBytes(): Buffer {
    return toBytes(this.#message.payload, this.getEncoding());
  }

  setPayload(payload: unknown, mimeType?: string): void {
    this.#message.setPayload(payload, mimeType === undefined ? undefined : MediaType.parse(mimeType));
  }

  getMimeType(): string | null {
    return this.#message.mediaType.mimeType ?? null;
  }

  getEncoding(): string {
    return this.#message.mediaType.charset ?? this.#event.flow.defaultEncoding;
  }

  setEncoding(encoding: string): void {
    this.#message.mediaType = this.#message.mediaType.withCharset(encoding);
  }

  getInboundProperty<T>(name: string, fallback?: T): T | null {
    return this.getProperty(name, 'INBOUND', fallback);
  }

  getOutboundProperty<T>(name: string, fallback?: T): T | null {
    return this.getProperty(name, 'OUTBOUND', fallback);
  }

  getInvocationProperty<T>(name: string, fallback?: T): T | null {
    return this.getProperty(name, 'INVOCATION', fallback);
  }

  getSessionProperty<T>(name: string, fallback?: T): T | null {
    return this.getProperty(name, 'SESSION', fallback);
  }

  getProperty<T>(name: string, scope: PropertyScope, fallback?: T): T | null {
    return (plain(this.#scope(scope).get(name)) as T | undefined) ?? fallback ?? null;
  }

  setOutboundProperty(name: string, value: unknown): void {
    this.setProperty(name, value, 'OUTBOUND');
  }

  setInvocationProperty(name: string, value: unknown): void {
    this.setProperty(name, value, 'INVOCATION');
  }

  setSessionProperty(name: string, value: unknown): void {
    this.setProperty(name, value, 'SESSION');
  }

  setProperty(name: string, value: unknown, scope: PropertyScope): void {
    this.#scope(scope).set(name, value);
  }

  removeProperty(name: string, scope: PropertyScope): unknown {
    const value = this.getProperty(name, scope);
    this.#scope(scope).delete(name);
    return value;
  }

  getPropertyNames(scope: PropertyScope): Set<string> {
    return new Set(this.#scope(scope).keys());
  }

  getInboundPropertyNames(): Set<string> {
    return this.getPropertyNames('INBOUND');
  }

  getOutboundPropertyNames(): Set<string> {
    return this.getPropertyNames('OUTBOUND');
  }

  getInvocationPropertyNames(): Set<string> {
    return this.getPropertyNames('INVOCATION');
  }

  getInboundAttachment(name: string): MuleAttachment | null {
    const found = this.#message.inboundAttachments.get(name);
    if (!found) return null;
    return {
      getContentType: () => found.mediaType.toString(),
      getName: () => found.fileName ?? null,
      getInputStream: () => found.body,
    };
  }

  getInboundAttachmentNames(): Set<string> {
    return new Set(this.#message.inboundAttachments.keys());
  }

  addOutboundAttachment(name: string, content: unknown, contentType: string): void {
    const type = MediaType.parse(contentType);
    const body = toBody(content, type.charset ?? this.getEncoding());
    this.#message.outboundAttachments.set(name, new Attachment(body, type));
  }

  getUniqueId(): string {
    return this.#message.id;
  }

  getMessageRootId(): string {
    return this.#message.rootId;
  }

  getCorrelationId(): string | null {
    return correlationIdOf(this.#message) ?? null;
  }

  setCorrelationId(id: string): void {
    this.#message.outbound.set(CORRELATION_ID, id);
  }

  getCorrelationSequence(): number {
    return sequenceOf(this.#message) ?? -1;
  }

  getCorrelationGroupSize(): number {
    return groupSizeOf(this.#message) ?? -1;
  }

  getExceptionPayload(): ReturnType<MuleMessage['getExceptionPayload']> {
    const { exception } = this.#message;
    return exception ? { getException: () => exception, getRootException: () => exception.rootCause } : null;
  }

  copy(): MuleMessage {
    return new MessageView(this.#event, this.#message.copy());
  }

  toString(): string {
    return this.#message.toString();
  }

  #scope(scope: PropertyScope): PropertyMap {
    if (scope === 'INBOUND') return this.#message.inbound;
    if (scope === 'OUTBOUND') return this.#message.outbound;
    if (scope === 'INVOCATION') return this.#event.variables;
    if (scope === 'SESSION') return this.#event.session;
    throw new TypeError(`"${String(scope)}" is not INBOUND, OUTBOUND, INVOCATION or SESSION`);
  }
}
