// The public API: what an application's own classes may import from 'hinny'.
export { BigDecimal } from './base/big-decimal.js';
export { JavaException } from './base/java-exception.js';
export { MediaType } from './base/media-type.js';
export type { Event } from './engine/event.js';
export { Body } from './payload/body.js';
export { Message } from './payload/message.js';
