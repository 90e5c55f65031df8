import { randomUUID } from 'node:crypto';
import type { JavaException } from '../base/java-exception.js';
import { MediaType } from '../base/media-type.js';
import { PropertyMap } from '../base/property-map.js';
import { javaClassName, stringOf } from '../base/values.js';
import type { Attachment } from './attachment.js';

/** What a transport knows about a message. Few flows read it, so it is worked out on demand. */
export interface MessageOrigin {
  /** Mule 3's view. */
  inboundProperties(): PropertyMap;
  /** Mule 4's view. */
  attributes?(): unknown;
}

const copyOf = <T>(map: PropertyMap<T> | undefined): PropertyMap<T> | undefined =>
  map && new PropertyMap(map);

/** A payload, with what travels beside it. The reply to an outbound call replaces all of it. */
export class Message {
  /** The error that is being handled, or that came back with a reply. */
  exception: JavaException | undefined;

  #origin: MessageOrigin | undefined;
  #id: string | undefined;
  #rootId: string | undefined;
  #attributes: unknown;
  #inbound: PropertyMap | undefined;
  #outbound: PropertyMap | undefined;
  #inboundAttachments: PropertyMap<Attachment> | undefined;
  #outboundAttachments: PropertyMap<Attachment> | undefined;

  constructor(
    public payload: unknown = null,
    public mediaType: MediaType = MediaType.UNKNOWN,
    origin?: MessageOrigin,
  ) {
    this.#origin = origin;
  }

  get javaClassName(): string {
    return 'org.mule.DefaultMuleMessage';
  }

  get id(): string {
    this.#id ??= randomUUID();
    return this.#id;
  }

  set id(id: string) {
    this.#id = id;
  }

  /** The id of the message that this one descends from, across splits and VM endpoints. */
  get rootId(): string {
    return this.#rootId ?? this.id;
  }

  set rootId(id: string) {
    this.#rootId = id;
  }

  get attributes(): unknown {
    this.#attributes ??= this.#origin?.attributes?.() ?? null;
    return this.#attributes;
  }

  set attributes(attributes: unknown) {
    this.#attributes = attributes;
  }

  get inbound(): PropertyMap {
    this.#inbound ??= this.#origin?.inboundProperties() ?? new PropertyMap();
    return this.#inbound;
  }

  get outbound(): PropertyMap {
    this.#outbound ??= new PropertyMap();
    return this.#outbound;
  }

  get inboundAttachments(): PropertyMap<Attachment> {
    this.#inboundAttachments ??= new PropertyMap();
    return this.#inboundAttachments;
  }

  get outboundAttachments(): PropertyMap<Attachment> {
    this.#outboundAttachments ??= new PropertyMap();
    return this.#outboundAttachments;
  }

  /** These two let a transport skip its work without making the empty map. */
  get hasOutboundProperties(): boolean {
    return this.#outbound !== undefined && this.#outbound.size > 0;
  }

  get hasOutboundAttachments(): boolean {
    return this.#outboundAttachments !== undefined && this.#outboundAttachments.size > 0;
  }

  /** Mule keeps correlation and reply-to data in properties, where an outbound value hides an inbound one. */
  muleProperty(name: string): unknown {
    return this.#outbound?.get(name) ?? this.inbound.get(name) ?? null;
  }

  /** A new payload has an unknown type, and keeps the charset. */
  setPayload(payload: unknown, mediaType?: MediaType): void {
    this.payload = payload ?? null;
    const { mimeType, charset } = this.mediaType;
    if (mediaType) this.mediaType = mediaType.withCharset(mediaType.charset ?? charset);
    else if (mimeType) this.mediaType = MediaType.UNKNOWN.withCharset(charset);
  }

  /** The copy has the same id, and shares the payload object and the property values. */
  copy(): Message {
    const copy = new Message(this.payload, this.mediaType, this.#origin);
    copy.exception = this.exception;
    copy.#id = this.id;
    copy.#rootId = this.#rootId;
    copy.#attributes = this.#attributes;
    copy.#inbound = copyOf(this.#inbound);
    copy.#outbound = copyOf(this.#outbound);
    copy.#inboundAttachments = copyOf(this.#inboundAttachments);
    copy.#outboundAttachments = copyOf(this.#outboundAttachments);
    return copy;
  }

  /** The message as the far side of an endpoint sees it: what was outbound is now inbound. */
  crossed(): Message {
    const crossed = new Message(this.payload, this.mediaType);
    crossed.exception = this.exception;
    crossed.#rootId = this.rootId;
    crossed.#inbound = copyOf(this.#outbound);
    crossed.#inboundAttachments = copyOf(this.#outboundAttachments);
    return crossed;
  }

  /** Describes the message for a log. It names the payload's type, and never shows its content. */
  toString(): string {
    const scope = (title: string, properties: PropertyMap): string[] => [
      `  ${title} scoped properties:`,
      ...Array.from(properties, ([name, value]) => `    ${name}=${shownValue(name, value)}`),
    ];
    return [
      this.javaClassName,
      `  id=${this.id}`,
      `  payload=${javaClassName(this.payload)}`,
      ...scope('INBOUND', this.inbound),
      ...scope('OUTBOUND', this.outbound),
    ].join('\n');
  }
}

function shownValue(name: string, value: unknown): string {
  return /authorization|cookie|password|secret|token|api.?key/i.test(name) ? '****' : stringOf(value);
}
