import { toJavaException } from '../../base/java-exception.js';
import {
  andThen,
  attempt,
  child,
  type Event,
  element,
  type MaybePromise,
  mapInOrder,
  one,
  reference,
  some,
} from '../../sdk/index.js';
import { CONFIG } from './config.js';
import { MultipleValidationException, ValidationResult, validationFailure } from './exceptions.js';
import { VALIDATION, type Validation } from './validation.js';

const validations = child('validations', {
  doc: 'The validations to run.',
  children: { all: some(VALIDATION) },
  build: ({ all }) => all,
});

function failureOf(validate: Validation, event: Event): MaybePromise<ValidationResult | undefined> {
  return attempt<ValidationResult | undefined>(
    () => validate(event),
    (error) => new ValidationResult(toJavaException(error).rootCause.message),
  );
}

export const all = element('all', VALIDATION, {
  doc: 'Runs every validation, and then fails once, with a line for each that failed.',
  attributes: { 'config-ref': reference(CONFIG, 'It must exist. As on Mule, each validation uses its own.') },
  children: { nested: one(validations) },
  build:
    ({ nested }) =>
    (event) =>
      andThen(
        mapInOrder(nested, (validate) => failureOf(validate, event)),
        (results) => {
          const failures = results.filter((result) => result !== undefined);
          if (failures.length > 0) throw validationFailure(new MultipleValidationException(failures));
          return undefined;
        },
      ),
});
