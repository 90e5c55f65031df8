import type { MaybePromise } from '../base/maybe-promise.js';
import type { MediaType } from '../base/media-type.js';
import type { Filter, Processor } from '../engine/processor.js';
import type { ExchangePattern, Source } from '../engine/source.js';
import type { Attributes, AttributeValues } from './attribute.js';
import type { BuildContext } from './context.js';
import type { Kind } from './kind.js';

/** An endpoint after its own attributes, its address and the global endpoint that it refers to are merged. */
export interface Endpoint<Connector, Settings> {
  readonly connector: Connector;
  readonly settings: Settings;
  readonly exchangePattern: ExchangePattern;
  /** Its `mimeType` and `encoding`. The message is given them before the transport's side or the flow sees it. */
  readonly mediaType: MediaType;
  readonly responseTimeout: number;
}

export interface InboundEndpoint<Connector, Settings> extends Endpoint<Connector, Settings> {
  /** Empty unless the transport has `filtersAtSource`. */
  readonly filters: readonly Filter[];
}

/**
 * All that a transport supplies. Its three endpoint elements come from `endpointElements`, and the generic ones
 * reach it by its scheme. An attribute's default, or its being required, applies after merging.
 */
export interface TransportSpec<Connector, In extends Attributes, Out extends Attributes> {
  readonly scheme: string;
  /** The first is the default. */
  readonly exchangePatterns: readonly [ExchangePattern, ...ExchangePattern[]];
  readonly connector: Kind<Connector>;
  readonly inboundAttributes: In;
  readonly outboundAttributes: Out;
  /** It applies an inbound endpoint's filters itself, and leaves what they refuse where it is. */
  readonly filtersAtSource?: boolean;
  /** The query of an address is part of the address, instead of a list of attributes. */
  readonly keepsQuery?: boolean;
  /** For an application that declares no connector. It is called once. */
  defaultConnector(context: BuildContext): Connector;
  /** Turns what follows `scheme://` into attribute texts. It may hold `#[…]`, which must stay whole. */
  parseAddress(address: string): Readonly<Record<string, string | undefined>>;
  receiver(
    endpoint: InboundEndpoint<Connector, AttributeValues<In>>,
    context: BuildContext,
  ): MaybePromise<Source>;
  /** A request-response dispatcher replaces `event.message` with the reply. A one-way one is given a copy. */
  dispatcher(
    endpoint: Endpoint<Connector, AttributeValues<Out>>,
    context: BuildContext,
  ): MaybePromise<Processor>;
}

export type Transport = TransportSpec<unknown, Attributes, Attributes>;

export function transport<Connector, In extends Attributes, Out extends Attributes>(
  spec: TransportSpec<Connector, In, Out>,
): Transport {
  return spec as Transport;
}
