import { JavaException } from '../../base/java-exception.js';
import { MediaType } from '../../base/media-type.js';
import { Attachment } from '../../payload/attachment.js';
import { toBody } from '../../payload/conversions.js';
import type { Evaluator, Target } from './evaluator.js';
import { asListOf, asMapOf, type Entries, type Scope, selectMatching, selectOne } from './selection.js';

const received: Scope = (event) => event.message.inboundAttachments;

function selections(evaluator: string, source: string): Entries[] {
  return source.split(',').map((item) => selectMatching(evaluator, item, received));
}

/** `name` takes a value that is an attachment already, and `name,text/plain` any other. */
function attaching(source: string): Target {
  const [name = '', contentType] = source.split(',').map((part) => part.trim());
  const type = MediaType.parse(contentType);
  return (event, value) => {
    if (!(value instanceof Attachment) && contentType === undefined) {
      const message = `The attachment "${name}" needs a content type, as in attachment:${name},text/plain`;
      throw new JavaException('org.mule.api.MuleRuntimeException', message);
    }
    const attached =
      value instanceof Attachment
        ? value
        : new Attachment(toBody(value, type.charset ?? event.encoding), type);
    event.message.outboundAttachments.set(name, attached);
  };
}

export const attachment: Evaluator = {
  compile: (source) => selectOne('attachment', source, received),
  compileTarget: attaching,
};

export const attachments: Evaluator = { compile: (source) => asMapOf(selections('attachments', source)) };

export const attachmentsList: Evaluator = {
  compile: (source) => asListOf(selections('attachments-list', source)),
};

export const outboundAttachments: Evaluator = { compile: () => (event) => event.message.outboundAttachments };
