import type { MediaType } from '../../base/media-type.js';
import { PropertyMap } from '../../base/property-map.js';
import { stringOf } from '../../base/values.js';
import { KeyedGate } from '../../engine/gate.js';
import { Body } from '../../payload/body.js';
import type { Message } from '../../payload/message.js';
import { type Event, type Expression, type Processor, STOP } from '../../sdk/index.js';
import { decodeValue, encodeValue } from '../../storage/codec.js';
import { digestOf } from '../../storage/digest.js';
import type { ObjectStore } from '../../storage/storage.js';

/** A stored format. It has only what the steps made, so that one caller's headers never reach another. */
interface CachedResponse {
  readonly version: 1;
  readonly payload: unknown;
  readonly mediaType: MediaType;
  readonly outbound: PropertyMap;
  /** Set if the message was replaced by a reply. */
  readonly inbound: PropertyMap | null;
}

export interface CachingOptions {
  readonly key: Expression | undefined;
  /** Of several requests for one missing key, one runs and the others wait for its result. */
  readonly isSynchronized: boolean;
  /** Each request gets a deep copy of the payload, so that a flow cannot change what is cached. */
  readonly copies: boolean;
}

/** As on Mule, streams and iterators are neither looked up nor cached. */
function isConsumable(payload: unknown): boolean {
  if (typeof payload !== 'object' || payload === null) return false;
  return (
    payload instanceof Body ||
    Symbol.asyncIterator in payload ||
    ('next' in payload && typeof payload.next === 'function')
  );
}

export class CachingStrategy {
  readonly #keys = new KeyedGate();

  constructor(
    private readonly store: ObjectStore,
    private readonly options: CachingOptions,
  ) {}

  async process(event: Event, compute: Processor): Promise<unknown> {
    if (isConsumable(event.message.payload)) return compute(event);
    const key = await this.#keyOf(event, this.options.key);
    if (await this.#answer(key, event)) return undefined;
    if (!this.options.isSynchronized) return this.#compute(key, event, compute);
    return this.#keys.run(key, async () =>
      (await this.#answer(key, event)) ? undefined : this.#compute(key, event, compute),
    );
  }

  async invalidate(event: Event, key: Expression | undefined = this.options.key): Promise<void> {
    await this.store.remove(await this.#keyOf(event, key));
  }

  async invalidateAll(): Promise<void> {
    await this.store.removeAll(await this.store.keys());
  }

  async #keyOf(event: Event, key: Expression | undefined): Promise<string> {
    if (!key) return digestOf(event.message.payload);
    const value = await key(event);
    // Bytes print as their length, which many payloads share.
    return value instanceof Uint8Array || value instanceof Body ? digestOf(value) : stringOf(value);
  }

  async #answer(key: string, { message, hold }: Event): Promise<boolean> {
    const cached = (await this.store.get(key, hold)) as CachedResponse | undefined;
    if (!cached) return false;
    message.payload = this.#copyOf(cached.payload);
    message.mediaType = cached.mediaType;
    if (cached.inbound) {
      message.inbound.clear();
      message.outbound.clear();
      for (const [name, value] of cached.inbound) message.inbound.set(name, value);
    }
    for (const [name, value] of cached.outbound) message.outbound.set(name, value);
    return true;
  }

  async #compute(key: string, event: Event, compute: Processor): Promise<unknown> {
    const request = event.message.copy();
    const outcome = await compute(event);
    const { payload, exception } = event.message;
    if (outcome !== STOP && !exception && !isConsumable(payload))
      await this.store.put(key, this.#changes(request, event.message));
    return outcome;
  }

  #changes(request: Message, response: Message): CachedResponse {
    const isReply = response.id !== request.id;
    const outbound = Array.from(response.outbound).filter(
      ([name, value]) => isReply || request.outbound.get(name) !== value,
    );
    return {
      version: 1,
      payload: this.#copyOf(response.payload),
      mediaType: response.mediaType,
      outbound: new PropertyMap(outbound),
      inbound: isReply ? new PropertyMap(response.inbound) : null,
    };
  }

  #copyOf(payload: unknown): unknown {
    return this.options.copies ? decodeValue(encodeValue(payload)) : payload;
  }
}
