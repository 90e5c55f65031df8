import { ConfigError } from '../base/config-error.js';
import { messageOf } from '../base/errors.js';
import type { Location } from '../base/location.js';
import type { Diagnostics } from '../config/diagnostics.js';
import { attributeOf, type XmlElement, type XmlValue } from '../config/xml-element.js';

/** Abandons an element whose fault is reported already, or whose values arrive only at deployment. */
export class Skipped extends Error {}

/** The part of a file that the loader is working on. */
export interface Site {
  readonly element: XmlElement;
  /** The attribute or the text, if it is one of those. */
  readonly value?: (XmlValue & { readonly location?: Location }) | undefined;
}

export function locate({ details }: ConfigError, { element, value }: Site): Location {
  const named = details.attribute === undefined ? undefined : attributeOf(element, details.attribute);
  const target: Site['value'] = named ?? value;
  if (target && details.offset !== undefined) return target.locate(details.offset);
  return target?.location ?? element.location;
}

export function asConfigError(error: unknown): ConfigError {
  return error instanceof ConfigError ? error : new ConfigError('invalid-value', messageOf(error));
}

export function report(diagnostics: Diagnostics, error: unknown, site: Site): void {
  if (error instanceof Skipped) return;
  const fault = asConfigError(error);
  diagnostics.error(fault, locate(fault, site));
}
