import type { ErrorCode } from './error-codes.js';
import type { Location } from './location.js';

export interface FaultDetails {
  /** Points the report at this attribute of the element being built, instead of at the element. */
  readonly attribute?: string;
  /** Points the report at a place of its own, such as a line of a script file. */
  readonly location?: Location;
  /** How far into the attribute's value or the element's text the fault is. */
  readonly offset?: number;
  readonly suggestion?: string;
}

/** A fault in an application's files. The loader catches it, and adds the place where it was working. */
export class ConfigError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: FaultDetails = {},
  ) {
    super(message);
  }
}
