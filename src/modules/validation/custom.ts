import { stringOf } from '../../base/values.js';
import { findProperty, illegalState } from '../../languages/jdk/index.js';
import { andThen, type MaybePromise, muleEvent } from '../../sdk/index.js';
import { SOURCE_ATTRIBUTES, userMethod } from './user-source.js';
import { validation } from './validation.js';

/** A result has `isError()` and `getMessage()`, or the fields `error` and `message`. */
function messageIn(result: unknown): MaybePromise<string | undefined> {
  return andThen(result == null ? undefined : findProperty(result, 'error'), (isError) => {
    if (typeof isError !== 'boolean') throw illegalState('validate() must give a result that has isError()');
    return isError ? andThen(findProperty(result, 'message'), stringOf) : undefined;
  });
}

export const customValidator = validation('custom-validator', {
  doc: 'Calls `validate(event)` on an object of your own, and fails if the result is an error.',
  attributes: SOURCE_ATTRIBUTES,
  build(source, context) {
    const validate = userMethod(source, 'validate', context);
    return (event) => andThen(validate(muleEvent(event, context)), messageIn);
  },
});
