export { callUser, callWithValues, compiledSignatures, fits } from './calls.js';
export { addListener, discover } from './discovery.js';
export { EventView, messageProcessor, takeOutcome, takeResult } from './event.js';
export { assign, methodOf, plain, typedArguments } from './members.js';
export { MessageView } from './message.js';
export { muleContextOf, muleEvent, runOwnMessage } from './mule-context.js';
export { java } from './object-model.js';
export * from './roles.js';
export { fullClassName, payloadTypes, signaturesOf } from './signatures.js';
