import { MediaType } from '../../../base/media-type.js';
import type { PropertyMap } from '../../../base/property-map.js';
import { Attachment } from '../../../payload/attachment.js';
import { NULL_PAYLOAD_TEXT, toBody, toBytes, toText } from '../../../payload/conversions.js';
import { Message } from '../../../payload/message.js';
import { newMessage } from '../../scripts/message-scopes.js';
import { classOf } from '../classes.js';
import { convert } from '../conversion.js';
import { enumClass } from '../enums.js';
import { unsupportedOperation } from '../errors.js';
import { type ClassDeclaration, type JavaClass, javaClass, type Methods } from '../java-class.js';
import { toInstance, toInt, toStr } from '../parameters.js';
import { ReadOnlyMap } from '../read-only-map.js';
import { toClass } from './objects.js';

class DataType {
  constructor(
    readonly type: JavaClass,
    readonly mimeType: string,
    readonly encoding: string | null,
  ) {}

  get javaClassName(): string {
    return 'org.mule.api.transformer.DataType';
  }

  toString(): string {
    return `SimpleDataType{type=${this.type.name}, mimeType='${this.mimeType}', encoding='${this.encoding}'}`;
  }
}

class MimeType {
  constructor(readonly mediaType: MediaType) {}

  get javaClassName(): string {
    return 'javax.activation.MimeType';
  }

  toString(): string {
    return this.mediaType.toString();
  }
}

/** Passes changes on to the message, and lets in nothing that a transport could not send. */
class OutboundAttachments extends Map<string, unknown> {
  readonly #attachments: PropertyMap<Attachment>;

  constructor(attachments: PropertyMap<Attachment>) {
    super();
    this.#attachments = attachments;
    for (const [name, value] of attachments) super.set(name, value);
  }

  override get(name: string): unknown {
    return this.#attachments.get(name);
  }

  override set(name: string, value: unknown): this {
    this.#attachments.set(name, toInstance(value, Attachment, 'javax.activation.DataHandler'));
    return super.set(name, value);
  }

  override delete(name: string): boolean {
    super.delete(name);
    return this.#attachments.delete(name);
  }

  override clear(): void {
    super.clear();
    this.#attachments.clear();
  }
}

const charsetOf = ({ mediaType }: Message | Attachment): string => mediaType.charset ?? 'UTF-8';

/** MEL passes the charset too, since only the event knows the application's default. */
function payloadAs(message: Message, type: unknown, charset: unknown = charsetOf(message)): unknown {
  if (type instanceof DataType) return payloadAs(message, type.type, type.encoding ?? charset);
  if (message.payload == null && toClass(type).name === 'java.lang.String') return NULL_PAYLOAD_TEXT;
  return convert(message.payload, toClass(type), toStr(charset));
}

function propertiesIn(message: Message, scope: unknown = 'OUTBOUND'): PropertyMap {
  if (toStr(scope) === 'INBOUND') return message.inbound;
  if (toStr(scope) === 'OUTBOUND') return message.outbound;
  throw unsupportedOperation(`This message has no ${toStr(scope)} scope: use flowVars or sessionVars`);
}

function newAttachment(content: unknown, contentType: unknown, name?: unknown): Attachment {
  if (content instanceof Attachment) return content;
  const mediaType = MediaType.parse(contentType == null ? 'application/octet-stream' : toStr(contentType));
  return new Attachment(
    toBody(content, mediaType.charset ?? 'UTF-8'),
    mediaType,
    name == null ? undefined : toStr(name),
  );
}

/** MEL's `message`, and a `MuleMessage` that is held in a variable or a list. */
const message: Methods<Message> = {
  getId: (self) => self.id,
  getUniqueId: (self) => self.id,
  getRootId: (self) => self.rootId,
  getMessageRootId: (self) => self.rootId,
  getCorrelationId: (self) => self.muleProperty('MULE_CORRELATION_ID'),
  setCorrelationId: (self, id) => void self.outbound.set('MULE_CORRELATION_ID', id),
  getCorrelationSequence: (self) => toInt(self.muleProperty('MULE_CORRELATION_SEQUENCE') ?? -1),
  getCorrelationGroupSize: (self) => toInt(self.muleProperty('MULE_CORRELATION_GROUP_SIZE') ?? -1),
  getReplyTo: (self) => self.muleProperty('MULE_REPLYTO'),
  setReplyTo: (self, address) => void self.outbound.set('MULE_REPLYTO', address),
  getDataType: ({ payload, mediaType }) =>
    new DataType(classOf(payload), mediaType.mimeType ?? '*/*', mediaType.charset ?? null),
  getEncoding: charsetOf,
  getPayload: (self, type) => (type === undefined ? self.payload : payloadAs(self, type)),
  setPayload(self, payload, type) {
    self.setPayload(payload);
    if (type === undefined) return;
    const { mimeType, encoding } = toInstance(type, DataType, 'org.mule.api.transformer.DataType');
    if (mimeType !== '*/*') self.mediaType = MediaType.parse(mimeType);
    if (encoding) self.mediaType = self.mediaType.withCharset(encoding);
  },
  payloadAs,
  getPayloadAsString: (self, charset = charsetOf(self)) => toText(self.payload, toStr(charset)),
  getPayloadAsBytes: (self) => toBytes(self.payload, charsetOf(self)),
  getExceptionPayload: ({ exception }) =>
    exception && { exception, rootException: exception.rootCause, message: exception.message },
  getInboundProperties: (self) => new ReadOnlyMap(self.inbound, 'Inbound properties'),
  getOutboundProperties: (self) => self.outbound,
  getInboundAttachments: (self) => new ReadOnlyMap(self.inboundAttachments, 'Inbound attachments'),
  getOutboundAttachments: (self) => new OutboundAttachments(self.outboundAttachments),
  getInboundProperty: (self, name, fallback) => self.inbound.get(toStr(name)) ?? fallback,
  getOutboundProperty: (self, name, fallback) => self.outbound.get(toStr(name)) ?? fallback,
  setOutboundProperty: (self, name, value) => void self.outbound.set(toStr(name), value),
  getInboundPropertyNames: (self) => new Set(self.inbound.keys()),
  getOutboundPropertyNames: (self) => new Set(self.outbound.keys()),
  getProperty: (self, name, scope, fallback) => propertiesIn(self, scope).get(toStr(name)) ?? fallback,
  setProperty: (self, name, value, scope) => void propertiesIn(self, scope).set(toStr(name), value),
  getInboundAttachment: (self, name) => self.inboundAttachments.get(toStr(name)),
  getOutboundAttachment: (self, name) => self.outboundAttachments.get(toStr(name)),
  getInboundAttachmentNames: (self) => new Set(self.inboundAttachments.keys()),
  getOutboundAttachmentNames: (self) => new Set(self.outboundAttachments.keys()),
  addOutboundAttachment: (self, name, content, contentType) =>
    void self.outboundAttachments.set(toStr(name), newAttachment(content, contentType)),
};

const attachment: Methods<Attachment> = {
  getContentType: (self) => self.mediaType.toString(),
  getName: (self) => self.fileName,
  getInputStream: (self) => self.body,
  getContent: (self) =>
    self.mediaType.mimeType?.startsWith('text/') ? toText(self.body, charsetOf(self)) : self.body,
  getDataSource: (self) => self,
};

const mimeParts = ({ mediaType }: MimeType): string[] => (mediaType.mimeType ?? '*/*').split('/');

const PROPERTY_NAMES = [
  ...[
    'CORRELATION_ID',
    'CORRELATION_SEQUENCE',
    'CORRELATION_GROUP_SIZE',
    'MESSAGE_ID',
    'ROOT_MESSAGE_ID',
    'ENDPOINT',
    'ORIGINATING_ENDPOINT',
    'ENCODING',
    'SESSION',
  ].map((name) => [`MULE_${name}_PROPERTY`, `MULE_${name}`] as const),
  ['MULE_REPLY_TO_PROPERTY', 'MULE_REPLYTO'],
  ['CONTENT_TYPE_PROPERTY', 'Content-Type'],
] as const;

export const classes: ClassDeclaration[] = [
  javaClass({ name: 'org.mule.api.MuleMessage', methods: message }),
  {
    name: 'org.mule.DefaultMuleMessage',
    supertypes: ['org.mule.api.MuleMessage'],
    construct: (...parameters) => newMessage(parameters),
  },
  { name: 'org.mule.api.transformer.DataType', isBean: true },
  enumClass('org.mule.api.transport.PropertyScope', ['INVOCATION', 'INBOUND', 'OUTBOUND', 'SESSION']),
  {
    name: 'org.mule.transformer.types.DataTypeFactory',
    constants: {
      STRING: new DataType(classOf(''), '*/*', null),
      BYTE_ARRAY: new DataType(classOf(Buffer.alloc(0)), '*/*', null),
    },
    statics: {
      create: (type, mimeType = '*/*') => new DataType(toClass(type), toStr(mimeType), null),
      createWithEncoding: (type, encoding) => new DataType(toClass(type), '*/*', toStr(encoding)),
    },
  },
  { name: 'org.mule.api.config.MuleProperties', constants: Object.fromEntries(PROPERTY_NAMES) },
  { name: 'org.mule.transport.NullPayload', statics: { getInstance: () => null } },
  javaClass({ name: 'javax.activation.DataSource', methods: attachment }),
  {
    name: 'javax.activation.DataHandler',
    supertypes: ['javax.activation.DataSource'],
    construct: (content, contentType) => newAttachment(content, contentType),
  },
  { name: 'javax.mail.util.ByteArrayDataSource', construct: newAttachment },
  javaClass<MimeType>({
    name: 'javax.activation.MimeType',
    construct: (type, subtype) =>
      new MimeType(MediaType.parse(subtype === undefined ? toStr(type) : `${toStr(type)}/${toStr(subtype)}`)),
    methods: {
      getBaseType: (self) => mimeParts(self).join('/'),
      getPrimaryType: (self) => mimeParts(self)[0],
      getSubType: (self) => mimeParts(self)[1],
      getParameter: ({ mediaType }, name) =>
        name === 'charset' ? mediaType.charset : mediaType.parameters.get(toStr(name)),
    },
  }),
];
