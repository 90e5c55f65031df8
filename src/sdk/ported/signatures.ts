import { isPlainObject } from '../../base/values.js';

/** What the Java declaration of a method said, and JavaScript cannot. */
export interface Signature {
  /** For each parameter, a Java class name, or an expression such as `#[flowVars.id]` that gives its value. */
  readonly parameters: readonly string[];
  /** The class that the method converts its first parameter to. It is then used for implicit conversions. */
  readonly convertsTo?: string;
  /** Of two conversions that fit, the heavier is used. The default is 5. */
  readonly weight?: number;
}

/** The type of a class's `static signatures`. The key `new` stands for the constructor. */
export type Signatures = Readonly<Record<string, Signature>>;

const SHORT_NAMES = new Map([
  ...['String', 'Object', 'Integer', 'Long', 'Short', 'Double', 'Float', 'Boolean', 'Number'].map(
    (name) => [name, `java.lang.${name}`] as const,
  ),
  ...['List', 'Map', 'Set', 'Collection', 'Date'].map((name) => [name, `java.util.${name}`] as const),
  ['BigDecimal', 'java.math.BigDecimal'],
  ['InputStream', 'java.io.InputStream'],
  ['MuleMessage', 'org.mule.api.MuleMessage'],
]);

export function fullClassName(written: string): string {
  return SHORT_NAMES.get(written.trim()) ?? written.trim();
}

export const MULE_MESSAGE = 'org.mule.api.MuleMessage';

/** The classes of the parameters that the caller has to give. The others come from the message. */
export function payloadTypes(signature: Signature | undefined): string[] | undefined {
  return signature?.parameters
    .map(fullClassName)
    .filter((name) => name !== MULE_MESSAGE && !name.startsWith('#['));
}

/** `owner` is a class of the user's, or an instance of one. */
export function signaturesOf(owner: unknown): ReadonlyMap<string, Signature> {
  const type: unknown = typeof owner === 'object' ? owner?.constructor : owner;
  const declared: unknown = typeof type === 'function' ? Reflect.get(type, 'signatures') : undefined;
  const entries = isPlainObject(declared) ? Object.entries(declared) : [];
  return new Map(entries.map(([method, signature]) => [method, checked(method, signature)]));
}

function checked(method: string, signature: unknown): Signature {
  const parameters = isPlainObject(signature) ? signature.parameters : undefined;
  if (!Array.isArray(parameters) || parameters.some((parameter) => typeof parameter !== 'string')) {
    throw new TypeError(`The signature of ${method} needs "parameters": a list of class names`);
  }
  return signature as Signature;
}
