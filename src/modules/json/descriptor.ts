/** How one field appears in JSON. It stands in for Jackson's annotations and for Java's declared types. */
export interface JsonField {
  /** Its key. By default that is the name of the field. */
  readonly name?: string;
  /** The class of the field, or of its items: one of your own, or `Date`. By default, that of its initial value. */
  readonly type?: new () => object;
  /** The field is neither written nor read. */
  readonly transient?: boolean;
}

/** What a class may hold in `static json`. */
export interface JsonDescriptor {
  /** Skips a key that the class has no property for, instead of failing. */
  readonly ignoreUnknown?: boolean;
  /** Leaves out the properties that are null. */
  readonly omitNulls?: boolean;
  readonly fields?: Readonly<Record<string, JsonField>>;
}

/** A class's descriptor, with what it inherits. */
export function descriptorOf(type: unknown): JsonDescriptor {
  if (typeof type !== 'function' || !('json' in type)) return {};
  const own = type.json as JsonDescriptor | undefined;
  const inherited = descriptorOf(Object.getPrototypeOf(type));
  return { ...inherited, ...own, fields: { ...inherited.fields, ...own?.fields } };
}
