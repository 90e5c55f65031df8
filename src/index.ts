// The public API: what an application's own classes may import from 'hinny'. Whatever is here must keep working.
export { BigDecimal } from './base/big-decimal.js';
export { JavaException } from './base/java-exception.js';
export type { JsonDescriptor, JsonField } from './modules/json/index.js';
export type { XmlDescriptor, XmlField } from './modules/xml/index.js';
export { Body } from './payload/body.js';
export type {
  AggregationContext,
  MessageProcessor,
  MessagingException,
  MuleAttachment,
  MuleClient,
  MuleContext,
  MuleEvent,
  MuleLogger,
  MuleMessage,
  MuleRegistry,
  NotificationType,
  PropertyScope,
  ServerNotification,
  SourceListener,
} from './sdk/ported/api.js';
export type { Signature, Signatures } from './sdk/ported/signatures.js';
