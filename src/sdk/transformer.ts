import { ConfigError } from '../base/config-error.js';
import { andThen, type MaybePromise, mapInOrder } from '../base/maybe-promise.js';
import { MediaType } from '../base/media-type.js';
import { javaClassName } from '../base/values.js';
import type { Event } from '../engine/event.js';
import { type Convert, convertersOf, transformerError } from '../languages/converters.js';
import { type Attributes, type AttributeValues, boolean, charset, mediaType, text } from './attribute.js';
import type { Slots } from './children.js';
import type { BuildContext } from './context.js';
import { type Element, type ElementSpec, processor } from './element.js';
import type { ProcessorStep } from './kind.js';

export {
  type Conversion,
  type Convert,
  type Converter,
  convertersOf,
  transformerError,
} from '../languages/converters.js';

/** What a transformer is called with. `charset` is its own `encoding`, or else the message's. */
export type Transform = (payload: unknown, charset: string, event: Event) => MaybePromise<unknown>;

const TRANSFORMER_ATTRIBUTES = {
  returnClass: text('The class that the result is converted to, if it is not of that class.'),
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
  /** The classes that another payload is converted to, until it can read one. By default, String. */
  readonly readsAs?: readonly string[];
  /** The media type of its result, or `same` if that is the input's. By default it is unknown. */
  readonly produces?: string;
}

/** Gives the payload in a form that the transformer can read, or throws. */
async function inputConversion(
  name: string,
  accepts: (payload: unknown) => boolean,
  classNames: readonly string[],
  context: BuildContext,
): Promise<Transform> {
  const converters = convertersOf(context.environment);
  const conversions = await mapInOrder(classNames, (className) => converters.to(className));
  const tryFrom = (
    index: number,
    payload: unknown,
    charsetInUse: string,
    event: Event,
  ): MaybePromise<unknown> => {
    const convert = conversions[index];
    if (!convert) throw transformerError(`<${name}> cannot read a payload of type ${javaClassName(payload)}`);
    return andThen(convert(payload, charsetInUse, event), (converted) =>
      accepts(converted) ? converted : tryFrom(index + 1, payload, charsetInUse, event),
    );
  };
  return (payload, charsetInUse, event) => tryFrom(0, payload, charsetInUse, event);
}

/** Compiles the conversion to a `returnClass`. A class that nothing knows is reported at that attribute. */
export async function returnClassConversion(className: string, context: BuildContext): Promise<Convert> {
  try {
    return await convertersOf(context.environment).to(className);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(error.code, error.message, { ...error.details, attribute: 'returnClass' });
  }
}

/** A processor that replaces the payload, with the attributes that all of Mule's transformers have. */
export function transformer<A extends Attributes = None, S extends Slots = None, C = undefined>(
  name: string,
  { accepts = () => true, readsAs = ['java.lang.String'], produces, ...spec }: TransformerSpec<A, S, C>,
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
      const makeReadable = await inputConversion(name, accepts, readsAs, context);
      const convert =
        returnClass === undefined ? undefined : await returnClassConversion(returnClass, context);
      const fixedType = mimeType ?? (produces === 'same' ? undefined : MediaType.parse(produces));
      const store = (result: unknown, { message }: Event): void => {
        const type = fixedType ?? message.mediaType;
        message.setPayload(result, encoding ? type.withCharset(encoding) : type);
      };
      return (event) => {
        const { payload } = event.message;
        const isReadable = accepts(payload);
        if (!isReadable && ignoreBadInput) return undefined;
        const charsetInUse = encoding ?? mimeType?.charset ?? event.encoding;
        const input = isReadable ? payload : makeReadable(payload, charsetInUse, event);
        const result = andThen(input, (readable) => transform(readable, charsetInUse, event));
        const converted = convert ? andThen(result, (value) => convert(value, charsetInUse, event)) : result;
        return andThen(converted, (value) => store(value, event));
      };
    },
  });
}
