import { configuredClass } from '../../languages/configured-class.js';
import { joined } from '../../languages/expression.js';
import { classNamed, construct, type JavaClass } from '../../languages/jdk/index.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  type BuildContext,
  ConfigError,
  type Element,
  type Event,
  element,
  expression,
  Kind,
  type MaybePromise,
  muleEvent,
  PROCESSOR,
  reference,
  text,
} from '../../sdk/index.js';
import { signaturesOf } from '../../sdk/ported/signatures.js';
import { CONFIG, impliedConfig, type ValidationConfig } from './config.js';
import {
  VALIDATION_EXCEPTION,
  ValidationException,
  ValidationResult,
  validationFailure,
} from './exceptions.js';

/** It throws if the message is not valid. */
export type Validation = (event: Event) => MaybePromise<undefined>;

export const VALIDATION: Kind<Validation> = new Kind<Validation>('validation').alsoServesAs(
  PROCESSOR,
  (action, origin) => ({ action, origin }),
);

function exceptionClassNamed(name: string, { environment }: BuildContext): JavaClass {
  if (name.includes('#[')) throw new ConfigError('unsupported-attribute', 'A class cannot be an expression');
  const type = configuredClass(name, environment);
  if (environment.hasClass(type.name) || type.isSubclassOf('java.lang.Throwable')) return type;
  throw new ConfigError('invalid-value', `${type.name} is not an exception class`);
}

const COMMON_ATTRIBUTES = {
  'config-ref': reference(CONFIG, 'Where the messages and the exception factory come from.'),
  message: expression('The message of a failure, instead of the standard one.'),
  exceptionClass: text('The exception of a failure, instead of a ValidationException.').map(
    exceptionClassNamed,
  ),
} satisfies Attributes;

function exceptionFor(
  result: ValidationResult,
  type: JavaClass,
  { createException }: ValidationConfig,
  event: Event,
  context: BuildContext,
): unknown {
  if (createException) return createException(result, type.name, muleEvent(event, context));
  if (type.name === VALIDATION_EXCEPTION) return new ValidationException(result);
  const { environment } = context;
  const signature = environment.hasClass(type.name)
    ? signaturesOf(environment.loadClass(type.name)).get('new')
    : undefined;
  const takesResult = signature?.parameters[0]?.endsWith('ValidationResult');
  return construct(type, takesResult ? [result, muleEvent(event, context)] : [result.message]);
}

/** Gives the standard message of a failure, or undefined if all is well. */
type Check = (event: Event, config: ValidationConfig) => MaybePromise<string | undefined>;

interface ValidationSpec<A extends Attributes> {
  readonly doc: string;
  readonly attributes: A;
  readonly build: (values: AttributeValues<A>, context: BuildContext) => Check;
}

/** An element that checks the message, with the attributes that all validations have. */
export function validation<A extends Attributes>(name: string, spec: ValidationSpec<A>): Element<Validation> {
  return element(name, VALIDATION, {
    doc: spec.doc,
    attributes: { ...spec.attributes, ...COMMON_ATTRIBUTES },
    async build(values, context) {
      const common = values as AttributeValues<typeof COMMON_ATTRIBUTES>;
      const { message, exceptionClass = classNamed(VALIDATION_EXCEPTION) } = common;
      const config = common['config-ref'] ?? (await impliedConfig(context));
      const check = spec.build(values as AttributeValues<A>, context);
      const ownMessage = message?.source.trim() ? joined(message.parts) : undefined;
      const fail = (standard: string, event: Event): MaybePromise<never> =>
        andThen(ownMessage?.(event) ?? standard, (said) =>
          andThen(
            exceptionFor(new ValidationResult(said), exceptionClass, config, event, context),
            (made) => {
              throw validationFailure(made);
            },
          ),
        );
      return (event) =>
        andThen(check(event, config), (standard) =>
          standard === undefined ? undefined : fail(standard, event),
        );
    },
  });
}
