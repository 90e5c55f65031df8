import { stringOf } from '../../../base/values.js';
import { compare } from '../../../languages/jdk/index.js';
import { Message } from '../../../payload/message.js';
import { ConfigError, child, type Event, expression, oneOf } from '../../../sdk/index.js';
import { DEFAULT_USER_STORE, durableStore, storeReference } from '../../../sdk/object-stores.js';
import { forEachItem, itemsOfPayload } from '../splitting/items.js';

/** A value that each poll leaves for the next. */
export interface Watermark {
  /** Puts the stored value in its variable, and resolves to that value. */
  load(event: Event): Promise<unknown>;
  /** Called with the polled message. The function works out the new value when the flow has ended. */
  observe(event: Event): Promise<() => Promise<unknown>>;
  save(event: Event, value: unknown): Promise<void>;
  /** Whether the new value may come from the message that the flow ends with. */
  readonly readsResult: boolean;
}

/** Whether a candidate replaces the value that is selected so far. */
const SELECTORS = {
  MIN: (candidate: unknown, selected: unknown) => compare(candidate, selected) < 0,
  MAX: (candidate: unknown, selected: unknown) => compare(candidate, selected) > 0,
  FIRST: () => false,
  LAST: () => true,
};

/** A list is looked through at once. A stream's items are seen as the flow reads them. */
function selecting(
  replaces: (candidate: unknown, selected: unknown) => boolean,
  valueIn: (item: Event) => unknown = ({ message }) => message.payload,
): Watermark['observe'] {
  return async (event) => {
    let selected: unknown;
    const consider = async (item: unknown): Promise<void> => {
      const candidate = await valueIn(event.branch(item instanceof Message ? item : new Message(item)));
      if (candidate != null && (selected === undefined || replaces(candidate, selected)))
        selected = candidate;
    };
    const items = itemsOfPayload(event);
    async function* observed(): AsyncGenerator<unknown> {
      for await (const item of items.values) {
        await consider(item);
        yield item;
      }
    }
    if (items.size === undefined) event.message.setPayload(observed());
    else await forEachItem(items, consider);
    return async () => selected;
  };
}

export const watermark = child('watermark', {
  doc: 'A flow variable that keeps its value from one poll to the next. It moves on only when the flow ends without an error.',
  attributes: {
    variable: expression('The name of the variable, and its key in the store.').required(),
    'default-expression': expression('Its value until one is stored.').required(),
    'update-expression': expression(
      'Its next value. By default it is what the flow has left in the variable.',
    ),
    selector: oneOf(['MIN', 'MAX', 'FIRST', 'LAST'], 'Picks the next value from the polled items instead.'),
    'selector-expression': expression("An item's value for the selector. By default, the item itself."),
    'object-store-ref': storeReference('Where it is stored.'),
  },
  build(config, context): Watermark {
    const { variable, selector, 'update-expression': update, 'selector-expression': valueIn } = config;
    if (valueIn && !selector)
      throw new ConfigError('missing-attribute', 'A selector-expression needs a selector');
    if (selector && update)
      throw new ConfigError('invalid-value', 'Give a selector or an update-expression, not both');
    const store = durableStore(config['object-store-ref'] ?? DEFAULT_USER_STORE, 'watermarks', context);
    const nameFor = async (event: Event): Promise<string> => stringOf(await variable(event));
    const updating: Watermark['observe'] = async (event) => async () =>
      update ? update(event) : event.variables.get(await nameFor(event));
    return {
      readsResult: update !== undefined,
      async load(event) {
        const name = await nameFor(event);
        const value = (await store.get(name)) ?? (await config['default-expression'](event));
        event.variables.set(name, value);
        return value;
      },
      observe: selector ? selecting(SELECTORS[selector], valueIn) : updating,
      async save(event, value) {
        if (value != null) await store.put(await nameFor(event), value);
      },
    };
  },
});
