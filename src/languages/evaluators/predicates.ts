import { wildcardList } from '../../base/wildcard.js';
import { NULL_PAYLOAD_TEXT, toText } from '../../payload/conversions.js';
import { configuredClass } from '../configured-class.js';
import type { LanguageEvent } from '../context.js';
import { classOf, isInstance } from '../jdk/index.js';
import type { Evaluator } from './evaluator.js';
import { configuredRegex } from './regex.js';

/** Their text is free of MEL's rules on brackets and quotes, which only the form for conditions allows for. */
function predicate(compile: Evaluator['compile']): Evaluator {
  return { compile, compileCondition: compile };
}

const textOf = ({ message, encoding }: LanguageEvent): string =>
  toText(message.payload ?? NULL_PAYLOAD_TEXT, encoding);

export const regex: Evaluator = predicate((pattern) => {
  const regExp = configuredRegex(pattern, 'find');
  return (event) => regExp.test(textOf(event));
});

export const wildcard: Evaluator = predicate((patterns) => {
  const matches = wildcardList(patterns);
  return (event) => matches(textOf(event));
});

export const payloadType: Evaluator = predicate((className, environment) => {
  const type = configuredClass(className, environment);
  // On Mule an empty message has a payload too, of the class NullPayload.
  const includesNull = classOf(null).isSubclassOf(type.name);
  return ({ message: { payload } }) => (payload == null ? includesNull : isInstance(payload, type));
});

export const exceptionType: Evaluator = predicate((className, environment) => {
  const type = configuredClass(className.trim() || 'java.lang.Throwable', environment);
  return ({ message }) => isInstance(message.exception, type);
});
