import { BigDecimal } from '../../../base/big-decimal.js';
import { JavaException } from '../../../base/java-exception.js';
import { andThen } from '../../../base/maybe-promise.js';
import { stringOf } from '../../../base/values.js';
import { Body } from '../../../payload/body.js';
import { readJson } from '../../../payload/json/reader.js';
import { writeJson } from '../../../payload/json/writer.js';
import { isDeclared } from '../../jdk/classes.js';
import * as jdk from '../../jdk/index.js';
import { immediate } from '../../scripts/script.js';
import { mapped } from '../gdk/items.js';
import { textOf } from '../gdk/streams.js';
import { Closure, Expando, STRATEGIES } from '../runtime/closure.js';
import { invoke } from '../runtime/dispatch.js';
import { type Dynamic, INVOKE, NOT_BUILT } from '../runtime/dynamic.js';
import { isScriptInstance, propertiesOfInstance } from '../runtime/instances.js';
import { perform } from '../runtime/steps.js';
import { SCRIPT_CLASS } from '../runtime/types.js';
import { type AnyMap, display, isCollection, listOf, mapOf, newMap } from '../runtime/values.js';

const JSON_EXCEPTION = 'groovy.json.JsonException';

function parse(text: string): unknown {
  if (text === '') throw jdk.illegalArgument('Text must not be null or empty');
  return readJson(text, { decimal: (digits) => BigDecimal.parse(digits), errorClass: JSON_EXCEPTION });
}

/** Each call of a method adds a key. */
class JsonDelegate implements Dynamic {
  readonly #content: AnyMap = newMap();

  /** The map that a closure builds. */
  static fill(closure: Closure, ...values: unknown[]): unknown {
    const delegate = new JsonDelegate();
    return andThen(
      closure.delegatingTo(delegate, STRATEGIES.DELEGATE_FIRST).call(...values),
      () => delegate.#content,
    );
  }

  [INVOKE](name: string, values: readonly unknown[]): unknown {
    if (NOT_BUILT.has(name)) return undefined;
    return andThen(valueOf(values), (value) => this.#content.set(name, value).get(name) ?? null);
  }
}

function valueOf(values: readonly unknown[]): unknown {
  const [first = null, second] = values;
  if (values.length === 2 && second instanceof Closure && !(first instanceof Closure)) {
    if (mapOf(first)) return andThen(JsonDelegate.fill(second), (more) => invoke(first, 'plus', [more]));
    return perform(mapped(first, new Closure(([item]) => JsonDelegate.fill(second, item))));
  }
  if (values.length > 1) return perform(mapped(values, new Closure((one) => valueOf(one))));
  return first instanceof Closure ? JsonDelegate.fill(first) : first;
}

class JsonBuilder implements Dynamic {
  constructor(public content: unknown = null) {}

  get javaClassName(): string {
    return 'groovy.json.JsonBuilder';
  }

  [INVOKE](name: string, values: readonly unknown[]): unknown {
    if (NOT_BUILT.has(name) || /^(?:toPrettyString|getContent|writeTo)$/.test(name)) return undefined;
    return andThen(values.length === 0 ? newMap() : valueOf(values), (value) => {
      this.content = name === 'call' ? value : newMap([[name, value]]);
      return this.content;
    });
  }

  toString(): string {
    return toJson(this.content);
  }
}

function replace(value: object): unknown {
  if (value instanceof Date) return value.toISOString().replace(/\.\d+Z$/, '+0000');
  if (value instanceof Closure) return immediate(JsonDelegate.fill(value));
  if (value instanceof JsonBuilder) return value.content;
  if (value instanceof Expando) return value.properties;
  if (value instanceof Uint8Array || isCollection(value)) return listOf(value);
  if (value instanceof Body) return display(value);
  if (isScriptInstance(value))
    return value[SCRIPT_CLASS].constants.size > 0 ? stringOf(value) : propertiesOfInstance(value);
  if (jdk.isInstance(value, 'java.util.Calendar')) return jdk.callMethod(value, 'getTime', []);
  if (value instanceof jdk.MapEntry)
    return newMap([
      ['key', value.key],
      ['value', value.value],
    ]);
  return isDeclared(jdk.classOf(value)) ? stringOf(value) : undefined;
}

function toJson(value: unknown, indent?: string): string {
  try {
    return writeJson(value, { asciiOnly: true, indent, replace });
  } catch (error) {
    throw error instanceof JavaException ? new JavaException(JSON_EXCEPTION, error.message) : error;
  }
}

const toPrettyJson = (value: unknown): string => toJson(value, '    ');

for (const name of ['groovy.json.JsonSlurper', 'groovy.json.JsonSlurperClassic']) {
  jdk.declareClass({
    name,
    construct: () => ({ javaClassName: name }),
    methods: {
      parseText: (_self, text) => parse(text === null ? '' : textOf(text)),
      parse: (_self, source, charset) => parse(textOf(source, charset)),
    },
  });
}

jdk.declareClass({
  name: 'groovy.json.JsonOutput',
  statics: { toJson: (value) => toJson(value), prettyPrint: (text) => toPrettyJson(parse(display(text))) },
});

jdk.declareClass<JsonBuilder>({
  name: 'groovy.json.JsonBuilder',
  construct: (content) => new JsonBuilder(content),
  methods: {
    getContent: (self) => self.content,
    toPrettyString: (self) => toPrettyJson(self.content),
    writeTo: (self, writer) => invoke(writer, 'leftShift', [self.toString()]),
  },
});
