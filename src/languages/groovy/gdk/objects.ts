import { andThen } from '../../../base/maybe-promise.js';
import { javaClassName, stringOf } from '../../../base/values.js';
import { Message } from '../../../payload/message.js';
import { propertiesOf } from '../../bean-properties.js';
import { isDeclared } from '../../jdk/classes.js';
import * as jdk from '../../jdk/index.js';
import { SCOPE_METHODS } from '../../scripts/message-scopes.js';
import { Closure, STRATEGIES, toClosure } from '../runtime/closure.js';
import {
  type Extension,
  getProperty,
  hasAddedMethod,
  invoke,
  PASS,
  setProperty,
  stepwise,
  tryGet,
} from '../runtime/dispatch.js';
import { isScriptInstance, propertiesOfInstance } from '../runtime/instances.js';
import { coerce, isInstance, SCRIPT_CLASS } from '../runtime/types.js';
import { areEqual, display, isCollection, isTrue, mapOf } from '../runtime/values.js';

const toClass = (value: unknown): jdk.JavaClass => jdk.toInstance(value, jdk.JavaClass, 'java.lang.Class');
const within = (self: unknown, block: unknown): unknown =>
  toClosure(block).delegatingTo(self, STRATEGIES.DELEGATE_FIRST).call(self);

/** Those of a class of the library would be the workings of its implementation. */
export function publicProperties(self: unknown): unknown {
  if (isScriptInstance(self)) return propertiesOfInstance(self);
  return isDeclared(jdk.classOf(self)) || self instanceof Error ? new Map() : propertiesOf(self);
}

function respondsTo(self: unknown, name: unknown): unknown[] {
  const method = jdk.toStr(name);
  const isOwn = isScriptInstance(self) && self[SCRIPT_CLASS].members.methods.has(method);
  return isOwn || jdk.findMethod(self, method) || hasAddedMethod(self, method) ? [method] : [];
}

const ofObjects: jdk.Methods<unknown> = {
  with: within,
  identity: within,
  tap: (self, block) => andThen(within(self, block), () => self),
  is: (self, other) => self === other,
  isCase: (self, other) => (self instanceof jdk.JavaClass ? isInstance(other, self) : areEqual(self, other)),
  asType: (self, type) => coerce(self, { type: toClass(type), isPrimitive: false }),
  inspect: (self) => display(self, true),
  dump: (self) => `<${javaClassName(self)} ${display(self)}>`,
  getAt(self, name) {
    if (self === null) return PASS;
    return typeof name === 'string' ? getProperty(self, name) : jdk.getIndex(self, name);
  },
  putAt: (self, name, value) => setProperty(self, jdk.toStr(name), value),
  getProperty: (self, name) => (name === undefined ? PASS : getProperty(self, jdk.toStr(name))),
  setProperty: (self, name, value) => setProperty(self, jdk.toStr(name), value),
  getProperties: publicProperties,
  hasProperty: (self, name) =>
    mapOf(self) || tryGet(self, jdk.toStr(name)) === undefined ? null : new Map([['name', name]]),
  respondsTo,
  invokeMethod: (self, name, values) => invoke(self, jdk.toStr(name), values === null ? [] : [values].flat()),
  sleep: (_self, milliseconds) => jdk.callMethod(jdk.classNamed('java.lang.Thread'), 'sleep', [milliseconds]),
  sprintf: (_self, format, ...values) =>
    jdk.callMethod(jdk.classNamed('java.lang.String'), 'format', [
      format,
      ...(values.length === 1 && Array.isArray(values[0]) ? values[0] : values),
    ]),
  ...stepwise<unknown>({
    *withCloseable(self, action) {
      try {
        return yield toClosure(action).call(self);
      } finally {
        yield invoke(self, 'close');
      }
    },
  }),
};

const ofNull: jdk.Methods<null> = {
  toString: () => 'null',
  equals: (_self, other) => other === null,
  asBoolean: () => false,
  getClass: () => jdk.classNamed('org.codehaus.groovy.runtime.NullObject'),
  plus: (_self, other) => (typeof other === 'string' ? `null${other}` : PASS),
};

function curried(closure: Closure, fixed: unknown[], index: number): Closure {
  const body = (values: readonly unknown[]): unknown => closure.call(...values.toSpliced(index, 0, ...fixed));
  return new Closure(body, Math.max(closure.parameterCount - fixed.length, 0), closure.owner);
}

const composed = (first: Closure, second: Closure): Closure =>
  new Closure(
    (values) => andThen(first.call(...values), (value) => second.call(value)),
    first.parameterCount,
    first.owner,
  );

const ofClosures: jdk.Methods<Closure> = {
  curry: (self, ...values) => curried(self, values, 0),
  rcurry: (self, ...values) => curried(self, values, Number.POSITIVE_INFINITY),
  ncurry: (self, index, ...values) => curried(self, values, jdk.toInt(index)),
  rightShift: (self, next) => composed(self, toClosure(next)),
  leftShift: (self, other) => (other instanceof Closure ? composed(other, self) : self.call(other)),
  isCase: (self, value) => andThen(self.call(value), isTrue),
  memoize(self) {
    const known = new Map<unknown, unknown>();
    const body = (values: readonly unknown[]): unknown => {
      const key = jdk.keyIn(known, values.length === 1 ? values[0] : values);
      if (known.has(key)) return known.get(key);
      return andThen(self.call(...values), (result) => known.set(key, result).get(key));
    };
    return new Closure(body, self.parameterCount, self.owner);
  },
};

export const objectExtensions: Extension[] = [
  { receiver: (value) => (value === null ? null : undefined), methods: ofNull },
  { receiver: (value) => (value instanceof Closure ? value : undefined), methods: ofClosures },
  { receiver: (value) => (value instanceof Message ? value : undefined), methods: SCOPE_METHODS },
  {
    receiver: (value) => (isCollection(value) || mapOf(value) ? value : undefined),
    methods: { toString: (self: unknown) => display(self) },
  },
  {
    receiver: (value) => (value instanceof Error ? value : undefined),
    methods: {
      printStackTrace: (error: Error, target) => target && invoke(target, 'println', [stringOf(error)]),
    },
    isFallback: true,
  },
  { receiver: (value) => value, methods: ofObjects, isFallback: true },
];
