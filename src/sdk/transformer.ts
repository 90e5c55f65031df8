import { JavaException } from '../base/java-exception.js';
import { andThen, type MaybePromise } from '../base/maybe-promise.js';
import { MediaType } from '../base/media-type.js';
import { javaClassName } from '../base/values.js';
import type { Event } from '../engine/event.js';
import { type Attributes, type AttributeValues, boolean, charset, mediaType, text } from './attribute.js';
import type { Slots } from './children.js';
import { type Element, type ElementSpec, processor } from './element.js';
import type { ProcessorStep } from './kind.js';
import { returnClassConverter } from './return-class.js';

/** What a transformer is called with. `charset` is its own `encoding`, or else the message's. */
export type Transform = (payload: unknown, charset: string, event: Event) => MaybePromise<unknown>;

const TRANSFORMER_ATTRIBUTES = {
  returnClass: text(
    'The class that the result must have. Text, bytes and streams are converted to one another.',
  ),
  ignoreBadInput: boolean(
    'Lets a payload of a type that the transformer cannot read pass unchanged.',
  ).default(false),
  mimeType: mediaType('The media type of the result.'),
  encoding: charset('The charset in which bytes are read and written.'),
} satisfies Attributes;

type None = Record<never, never>;

export interface TransformerSpec<A extends Attributes, S extends Slots, C>
  extends Omit<ElementSpec<A & typeof TRANSFORMER_ATTRIBUTES, S, C, Transform>, 'attributes'> {
  readonly attributes?: A;
  /** Which payloads it can read. By default, all. */
  readonly accepts?: (payload: unknown) => boolean;
  /** The media type of its result, or `same` if that is the input's. By default it is unknown. */
  readonly produces?: string;
}

/** A processor that replaces the payload, with the attributes that all of Mule's transformers have. */
export function transformer<A extends Attributes = None, S extends Slots = None, C = undefined>(
  name: string,
  { accepts, produces, ...spec }: TransformerSpec<A, S, C>,
): Element<ProcessorStep> {
  return processor(name, {
    global: 'named',
    ...spec,
    attributes: { ...TRANSFORMER_ATTRIBUTES, ...spec.attributes } as A & typeof TRANSFORMER_ATTRIBUTES,
    async build(config, context) {
      const { returnClass, ignoreBadInput, mimeType, encoding } = config as AttributeValues<
        typeof TRANSFORMER_ATTRIBUTES
      >;
      const transform = await spec.build(config, context);
      const convert = returnClass === undefined ? undefined : returnClassConverter(returnClass, context);
      const fixedType = mimeType ?? (produces === 'same' ? undefined : MediaType.parse(produces));
      return (event) => {
        const { payload } = event.message;
        if (accepts && !accepts(payload)) {
          if (ignoreBadInput) return undefined;
          throw transformerError(`<${name}> cannot read a payload of type ${javaClassName(payload)}`);
        }
        const charsetInUse = encoding ?? mimeType?.charset ?? event.encoding;
        return andThen(transform(payload, charsetInUse, event), (result) => {
          const type = fixedType ?? event.message.mediaType;
          event.message.setPayload(
            convert ? convert(result, charsetInUse) : result,
            encoding ? type.withCharset(encoding) : type,
          );
        });
      };
    },
  });
}

export function transformerError(message: string, cause?: unknown): JavaException {
  return new JavaException('org.mule.api.transformer.TransformerException', message, {
    cause,
    errorType: 'MULE:TRANSFORMATION',
  });
}
