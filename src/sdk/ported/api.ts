import type { JavaException } from '../../base/java-exception.js';
import type { NotificationType } from '../../engine/notifications.js';
import type { Body } from '../../payload/body.js';

/* What the user's classes are handed. The names are Mule's, so that a port reads like its original. */

export type { NotificationType };
export type PropertyScope = 'INBOUND' | 'OUTBOUND' | 'INVOCATION' | 'SESSION';

export interface MuleAttachment {
  getContentType(): string;
  getName(): string | null;
  getInputStream(): Body;
}

/** A property that is not set is null, or the fallback. `T` is the caller's claim, as a cast is in Java. */
export interface MuleMessage {
  /** With a Java class name, the payload is converted to that class. */
  getPayload<T = unknown>(className?: string): T;
  getPayloadAsString(encoding?: string): string;
  getPayloadAsBytes(): Buffer;
  setPayload(payload: unknown, mimeType?: string): void;
  getMimeType(): string | null;
  getEncoding(): string;
  setEncoding(encoding: string): void;

  getInboundProperty<T = unknown>(name: string, fallback?: T): T | null;
  getOutboundProperty<T = unknown>(name: string, fallback?: T): T | null;
  getInvocationProperty<T = unknown>(name: string, fallback?: T): T | null;
  getSessionProperty<T = unknown>(name: string, fallback?: T): T | null;
  getProperty<T = unknown>(name: string, scope: PropertyScope, fallback?: T): T | null;
  setOutboundProperty(name: string, value: unknown): void;
  setInvocationProperty(name: string, value: unknown): void;
  setSessionProperty(name: string, value: unknown): void;
  setProperty(name: string, value: unknown, scope: PropertyScope): void;
  removeProperty(name: string, scope: PropertyScope): unknown;
  getPropertyNames(scope: PropertyScope): Set<string>;
  getInboundPropertyNames(): Set<string>;
  getOutboundPropertyNames(): Set<string>;
  getInvocationPropertyNames(): Set<string>;

  getInboundAttachment(name: string): MuleAttachment | null;
  getInboundAttachmentNames(): Set<string>;
  addOutboundAttachment(name: string, content: unknown, contentType: string): void;

  getUniqueId(): string;
  getMessageRootId(): string;
  getCorrelationId(): string | null;
  setCorrelationId(id: string): void;
  /** -1 if it has none. */
  getCorrelationSequence(): number;
  /** -1 if it has none. */
  getCorrelationGroupSize(): number;
  getExceptionPayload(): { getException(): JavaException; getRootException(): JavaException } | null;

  /** Stands for `new DefaultMuleMessage(message)`. The copy shares the payload object. */
  copy(): MuleMessage;
}

/** Stands for both `MuleEvent` and `MuleEventContext`. */
export interface MuleEvent {
  getMessage(): MuleMessage;
  setMessage(message: MuleMessage): void;
  getMessageAsString(encoding?: string): string;
  getMessageAsBytes(): Buffer;
  getEncoding(): string;
  getFlowVariable<T = unknown>(name: string): T | null;
  setFlowVariable(name: string, value: unknown): void;
  removeFlowVariable(name: string): void;
  getSessionVariable<T = unknown>(name: string): T | null;
  setSessionVariable(name: string, value: unknown): void;
  getFlowConstruct(): { getName(): string };
  getMuleContext(): MuleContext;
  /** In a component, ends the flow once the component has returned. */
  setStopFurtherProcessing(stop: boolean): void;
  /** An event with its own message and variables, to send down another route. */
  copy(): MuleEvent;
}

/** A route, a flow, or the rest of a chain. It resolves to null if a filter stopped the event. */
export interface MessageProcessor {
  process(event: MuleEvent): Promise<MuleEvent | null>;
}

export type MessageProperties = Readonly<Record<string, unknown>>;

/** What a custom source is given in `setListener`. It rejects if the flow fails. */
export interface SourceListener {
  process(payload: unknown, inboundProperties?: MessageProperties): Promise<MuleMessage | null>;
}

export interface MuleClient {
  /** Takes an address or the name of a global endpoint, and waits for the reply. */
  send(endpoint: string, payload: unknown, properties?: MessageProperties): Promise<MuleMessage | null>;
  dispatch(endpoint: string, payload: unknown, properties?: MessageProperties): Promise<void>;
}

export interface MuleRegistry {
  /** A bean or a global property. */
  get<T = unknown>(name: string): T | null;
  lookupObject<T = unknown>(name: string): T | null;
  lookupFlowConstruct(name: string): MessageProcessor | null;
}

export type MuleLogger = Readonly<Record<'debug' | 'info' | 'warn' | 'error', (message: string) => void>>;

export interface MuleContext {
  getRegistry(): MuleRegistry;
  getClient(): MuleClient;
  getLogger(category: string): MuleLogger;
}

/** What a custom exception strategy is given. */
export interface MessagingException extends JavaException {
  /** With true, the flow ends normally. Otherwise the error is passed on. */
  setHandled(handled: boolean): void;
}

export interface ServerNotification {
  getType(): NotificationType;
  /** Mule's number for the action. */
  getAction(): number;
  getActionName(): string;
  /** The name of the flow, or of the application. */
  getResourceIdentifier(): string;
  getTimestamp(): number;
  /** A copy of the event, if it is about one. */
  getSource(): MuleEvent | null;
  getException(): JavaException | null;
  /** The element with its file and line, if it is about one. */
  getProcessorPath(): string | null;
}

/** What the aggregation strategy of a `scatter-gather` is given. The events are in the order of the routes. */
export interface AggregationContext {
  getOriginalEvent(): MuleEvent;
  getEvents(): MuleEvent[];
  collectEventsWithExceptions(): MuleEvent[];
  collectEventsWithoutExceptions(): MuleEvent[];
}
