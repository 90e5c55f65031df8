import { Message } from '../../../payload/message.js';
import type { Event } from '../../../sdk/index.js';
import { KeyedItem } from './items.js';

/**
 * The event for one item, which shares the variables of the whole. With `keepsProperties` its message is a copy of
 * the whole's, and otherwise a bare one, as is any map entry's.
 */
export function partOf(whole: Event, item: unknown, keepsProperties: boolean): Event {
  if (item instanceof KeyedItem) {
    whole.variables.set('key', item.key);
    return partOf(whole, item.value, false);
  }
  let message: Message;
  if (item instanceof Message) {
    message = item.copy();
  } else if (keepsProperties) {
    message = whole.message.copy();
    message.setPayload(item);
  } else {
    message = new Message(item ?? null);
  }
  message.rootId = whole.message.rootId;
  return whole.branch(message);
}
