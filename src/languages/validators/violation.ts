/** Why a value is not valid. A message bundle turns it into text. */
export interface Violation {
  readonly reason: Reason;
  /** What `{0}`, `{1}` and `{2}` stand for in the message. */
  readonly values: readonly unknown[];
}

/** A check gives undefined for a valid value. */
export type Verdict = Violation | undefined;

/** Each reason's key in a bundle, and its standard message. Applications match on these, slips and all. */
export const MESSAGES = {
  wrongBoolean: [1, 'Value was expected to be {0} but it was {1} instead'],
  notNumber: [2, '{0} is not a valid {1} value'],
  tooLow: [3, '{0} is lower that {1}'],
  tooHigh: [4, '{0} is greater that {1}'],
  notEmail: [5, '{0} is not a valid email address'],
  notIp: [6, '{0} is not a valid ip address'],
  tooShort: [7, 'value {0} was expected to have a length of at least {1} characters but it only has {2}'],
  tooLong: [8, 'value {0} was expected to have a length of at most {1} characters but it has {2}'],
  isNull: [9, 'value is null'],
  emptyCollection: [10, 'Collection is empty'],
  emptyString: [11, 'String is blank'],
  emptyMap: [12, 'Map is empty'],
  notNull: [14, 'value was expected to be null'],
  notTime: [15, '{0} is not a valid time for the pattern {1} under locale {2}'],
  notUrl: [16, '{0} is not a valid url'],
  noMatch: [17, '{0} is not valid under the terms of regex {1}'],
  emptyArray: [18, 'Array is empty'],
  filledString: [19, 'String is not blank'],
  filledCollection: [20, 'Collection is not empty'],
  filledMap: [21, 'Map is not empty'],
  filledArray: [22, 'Array is not empty'],
} as const;

export type Reason = keyof typeof MESSAGES;

export function unless(isValid: boolean, reason: Reason, ...values: unknown[]): Verdict {
  return isValid ? undefined : { reason, values };
}
