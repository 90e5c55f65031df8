import type { Element } from './element.js';
import type { Transport } from './transport.js';

export const MULE_NAMESPACE_BASE = 'http://www.mulesoft.org/schema/mule';
export const CORE_NAMESPACE: string = `${MULE_NAMESPACE_BASE}/core`;

/** The elements of one XML namespace. */
export interface Module {
  readonly namespace: string;
  /** The usual prefix, for the reference page and the XSD. */
  readonly prefix: string;
  readonly doc: string;
  /** Those that stand at the top level or are accepted by their kind. Others are found through their parents. */
  readonly elements: readonly Element[];
  /** Mule's elements in this namespace that are not supported yet, so that they are not reported as mistakes. */
  readonly notYet?: readonly string[];
  /** The transports behind its URI schemes. */
  readonly transports?: readonly Transport[];
}
