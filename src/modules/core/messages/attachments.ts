import { MediaType } from '../../../base/media-type.js';
import { stringOf } from '../../../base/values.js';
import { Attachment } from '../../../payload/attachment.js';
import { toBody } from '../../../payload/conversions.js';
import { andThen, expression, mapInOrder, processor } from '../../../sdk/index.js';
import { copying, removing, type Scope, withName } from './scopes.js';

const PATTERN = expression('The name, in any case. `*` stands for any characters.').required();

const outbound: Scope<Attachment> = (event) => event.message.outboundAttachments;

export const setAttachment = processor('set-attachment', {
  doc: 'Adds an outbound attachment.',
  global: 'named',
  attributes: {
    attachmentName: expression('The name.').required(),
    value: expression('The content. Null adds nothing.').required(),
    contentType: expression('The media type of the content.').required(),
  },
  build: ({ attachmentName, value, contentType }) =>
    withName(attachmentName, (name, event) =>
      andThen(
        mapInOrder([value, contentType], (evaluate) => evaluate(event)),
        ([content, typeText]) => {
          if (content == null) return;
          const type = MediaType.parse(stringOf(typeText));
          const fileName = content instanceof Attachment ? content.fileName : undefined;
          outbound(event).set(
            name,
            new Attachment(toBody(content, type.charset ?? event.encoding), type, fileName),
          );
        },
      ),
    ),
});

export const removeAttachment = processor('remove-attachment', {
  doc: 'Removes an outbound attachment.',
  global: 'named',
  attributes: { attachmentName: PATTERN },
  build: ({ attachmentName }) => removing(attachmentName, outbound),
});

export const copyAttachments = processor('copy-attachments', {
  doc: 'Copies inbound attachments to the outbound ones.',
  global: 'named',
  attributes: { attachmentName: PATTERN },
  build: ({ attachmentName }) =>
    copying(attachmentName, (event) => event.message.inboundAttachments, outbound),
});
