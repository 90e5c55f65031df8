import { stringOf } from '../../base/values.js';
import { isTrue } from '../../languages/expression.js';
import { copyCorrelation, REPLY_TO } from '../../payload/correlation.js';
import { Message } from '../../payload/message.js';
import type { EndpointResolver } from '../../sdk/endpoint-resolver.js';
import { chain, type Event, type Processor, STOP } from '../../sdk/index.js';

/** Sends the result of a one-way flow to the address in the request's `MULE_REPLYTO`, if it has one. */
export function replying(consume: Processor, endpoints: EndpointResolver): Processor {
  const consumeAndReply = async (event: Event, address: string): Promise<void> => {
    const request = new Message();
    copyCorrelation(event.message, request);
    event.message.inbound.delete(REPLY_TO);
    event.replyExpected = true;
    const outcome = await consume(event);
    if (outcome === STOP || isTrue(event.variables.get('MULE_REPLYTO_STOP'), false, false)) return;
    copyCorrelation(request, event.message);
    event.message.outbound.delete(REPLY_TO);
    await chain([await endpoints.resolve(address)])(event);
  };
  return (event) => {
    const address = event.message.inbound.get(REPLY_TO);
    return address === undefined ? consume(event) : consumeAndReply(event, stringOf(address));
  };
}
