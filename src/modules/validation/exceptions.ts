import { declareExceptions } from '../../base/exception-hierarchy.js';
import { JavaException } from '../../sdk/index.js';

const API = 'org.mule.extension.validation.api';
const ERROR_TYPE = 'MULE:VALIDATION';
export const VALIDATION_EXCEPTION: string = `${API}.ValidationException`;
const MULTIPLE_EXCEPTION = `${API}.MultipleValidationException`;

declareExceptions({
  'org.mule.api.MessagingException': [VALIDATION_EXCEPTION],
  [VALIDATION_EXCEPTION]: [MULTIPLE_EXCEPTION],
});

/** A failed validation, as expressions and the user's classes see it. */
export class ValidationResult {
  constructor(
    readonly message: string,
    readonly failedValidationResults: readonly ValidationResult[] = [],
  ) {}

  get javaClassName(): string {
    return `${API}.ValidationResult`;
  }

  getMessage(): string {
    return this.message;
  }

  isError(): boolean {
    return true;
  }

  toString(): string {
    return this.message;
  }
}

export class ValidationException extends JavaException {
  constructor(
    readonly validationResult: ValidationResult,
    className: string = VALIDATION_EXCEPTION,
  ) {
    super(className, validationResult.message, { errorType: ERROR_TYPE });
  }
}

export class MultipleValidationException extends ValidationException {
  constructor(failures: readonly ValidationResult[]) {
    super(new ValidationResult(failures.join('\n'), failures), MULTIPLE_EXCEPTION);
  }

  get multipleValidationResult(): ValidationResult {
    return this.validationResult;
  }
}

/** Mule wraps what a validation throws, so a strategy finds it in `exception.cause`. */
export function validationFailure(cause: unknown): JavaException {
  const message = cause instanceof Error ? cause.message : String(cause);
  return new JavaException('org.mule.api.MessagingException', `${message}.`, {
    cause,
    errorType: ERROR_TYPE,
  });
}
