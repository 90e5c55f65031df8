import { javaClassName, stringOf } from '../../base/values.js';
import { isDeclared } from '../../languages/jdk/classes.js';
import { classOf, findMethod, iterate } from '../../languages/jdk/index.js';
import { ownEntry } from '../../languages/jdk/java-class.js';
import { Body } from '../../payload/body.js';
import { toText } from '../../payload/conversions.js';
import { JsonNode } from '../../payload/json/tree.js';
import { beanProperties, writeJson } from '../../payload/json/writer.js';
import { descriptorOf } from './descriptor.js';

function describedProperties(bean: object): Map<string, unknown> {
  const { fields, omitNulls } = descriptorOf(bean.constructor);
  const properties = new Map<string, unknown>();
  for (const [name, value] of beanProperties(bean)) {
    const field = ownEntry(fields, name);
    if (!field?.transient && !(omitNulls && value == null)) properties.set(field?.name ?? name, value);
  }
  return properties;
}

/** What Jackson writes for an object. Undefined where the writer's own choice is the same. */
function jacksonForm(value: object, charset: string): unknown {
  if (value instanceof JsonNode) return value.value ?? null;
  if (value instanceof Body) return toText(value, charset);
  if (/^java\.sql\.(Date|Time)$/.test(javaClassName(value))) return stringOf(value);
  if (value instanceof Date || value instanceof Uint8Array) return undefined;
  if (value instanceof Error || value instanceof Promise) return undefined;
  const items = iterate(value);
  if (items) return Array.from(items);
  if (!isDeclared(classOf(value))) return describedProperties(value);
  return findMethod(value, 'getTimeInMillis')?.() ?? stringOf(value);
}

export function serialize(value: unknown, charset: string): string {
  return writeJson(value, { replace: (object) => jacksonForm(object, charset) });
}

/** Mule's quick test, which looks only at the two ends. */
export function looksLikeJson(text: string): boolean {
  const trimmed = text.trim();
  return trimmed === 'null' || ['[]', '{}'].includes(`${trimmed.at(0)}${trimmed.at(-1)}`);
}
