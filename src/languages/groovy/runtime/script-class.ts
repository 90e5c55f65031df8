import { JavaException } from '../../../base/java-exception.js';
import { andThen } from '../../../base/maybe-promise.js';
import { isNumber } from '../../../base/numbers.js';
import { stringOf } from '../../../base/values.js';
import { arrayOf, illegalArgument, JavaClass } from '../../jdk/index.js';
import { immediate } from '../../scripts/script.js';
import { Budget } from './budget.js';
import { Closure } from './closure.js';
import { capitalized, setProperty } from './dispatch.js';
import { type Dynamic, GET, groovyError, INVOKE, SET, typesOf } from './dynamic.js';
import { chooseOverload, type Routine } from './routine.js';
import { perform, type Steps } from './steps.js';
import { cast, type DeclaredType, initialValue, SCRIPT_CLASS } from './types.js';
import { mapOf } from './values.js';

export interface ScriptField {
  readonly name: string;
  readonly type?: DeclaredType;
  readonly initial?: Routine;
  /** It has no access modifier, so it counts among the object's properties. */
  readonly isProperty: boolean;
  readonly isFinal: boolean;
}

export const FIELDS: unique symbol = Symbol('fields');

/** An object of a class that a script defines. */
export interface Instance extends Dynamic {
  readonly [SCRIPT_CLASS]: ScriptClass;
  readonly [FIELDS]: Map<string, unknown>;
}

/** The members of either the instances of a class or the class itself. */
export class Members {
  readonly fields: Map<string, ScriptField> = new Map();
  readonly methods: Map<string, Routine[]> = new Map();

  invoke(
    self: unknown,
    store: Map<string, unknown>,
    name: string,
    values: readonly unknown[],
    budget?: Budget,
  ): unknown {
    const method = chooseOverload(this.methods.get(name), values);
    if (method) return method.invoke(self, values, budget);
    const held = store.get(name);
    if (held instanceof Closure) return held.call(...values) ?? null;
    const [, verb, initial = '', rest = ''] = /^(get|is|set)(.)(.*)$/.exec(name) ?? [];
    const field = [initial.toLowerCase() + rest, initial + rest].find((each) => store.has(each));
    if (field === undefined || values.length !== Number(verb === 'set')) return undefined;
    return verb === 'set' ? this.set(self, store, `@${field}`, values[0]) : store.get(field);
  }

  get(self: unknown, store: Map<string, unknown>, name: string, budget?: Budget): unknown {
    if (name.startsWith('@')) return store.get(name.slice(1));
    const getters = this.methods.get(`get${capitalized(name)}`) ?? this.methods.get(`is${capitalized(name)}`);
    const getter = getters?.find(({ parameters }) => parameters.length === 0);
    return getter ? getter.invoke(self, [], budget) : store.get(name);
  }

  set(self: unknown, store: Map<string, unknown>, name: string, value: unknown, budget?: Budget): unknown {
    const setter = chooseOverload(this.methods.get(`set${capitalized(name)}`), [value]);
    if (setter) return setter.invoke(self, [value], budget);
    const field = this.fields.get(name.replace(/^@/, ''));
    if (!field) return undefined;
    if (field.isFinal && field.name === name) {
      throw new JavaException(
        'groovy.lang.ReadOnlyPropertyException',
        `Cannot set readonly property: ${name}`,
      );
    }
    store.set(field.name, field.type ? cast(value, field.type) : value);
    return null;
  }
}

function* initialise(
  fields: Iterable<ScriptField>,
  self: unknown,
  store: Map<string, unknown>,
  budget?: Budget,
): Steps<void> {
  for (const { name, type, initial } of fields) {
    const value = initial ? yield initial.invoke(self, [], budget) : initialValue(type);
    store.set(name, type ? cast(value, type) : value);
  }
}

/** A class, interface or enum that a script defines. Its static fields last as long as the application. */
export class ScriptClass extends JavaClass implements Dynamic {
  /** With those that it inherits. */
  readonly members: Members = new Members();
  readonly statics: Members = new Members();
  readonly ownFields: ScriptField[] = [];
  readonly constructors: Routine[] = [];
  readonly staticBlocks: Routine[] = [];
  /** Each constant of an enum, with the code that gives the arguments of its constructor. */
  readonly constants: Map<string, Routine> = new Map();
  /** The classes whose static members it can use by their bare names. */
  readonly neighbours: ScriptClass[] = [];
  superclass: JavaClass | undefined;
  /** Its properties can be given in order to its constructor. */
  hasTupleConstructor = false;
  /** Makes an object whose fields have no values yet. */
  allocate: () => Instance = () => {
    throw groovyError(`${this.name} cannot be instantiated`);
  };
  #store: Map<string, unknown> | undefined;

  get properties(): ScriptField[] {
    return Array.from(this.members.fields.values()).filter(({ isProperty }) => isProperty);
  }

  get enumValues(): Instance[] {
    return Array.from(this.constants.keys(), (name) => this.#staticStore().get(name) as Instance);
  }

  /** Static fields get their values when the class is first used. */
  #staticStore(): Map<string, unknown> {
    if (this.#store) return this.#store;
    const store = new Map(Array.from(this.statics.fields.keys(), (name): [string, unknown] => [name, null]));
    this.#store = store;
    const budget = new Budget();
    try {
      budget.atOnce(() => perform(this.#initialiseClass(store, budget)));
    } catch (error) {
      this.#store = undefined;
      throw error;
    }
    return store;
  }

  *#initialiseClass(store: Map<string, unknown>, budget: Budget): Steps<void> {
    for (const [ordinal, [name, values]] of Array.from(this.constants).entries()) {
      const instance = this.allocate();
      instance[FIELDS].set('$name', name).set('$ordinal', ordinal);
      store.set(name, instance);
      yield this.construct(instance, (yield values.invoke(this, [], budget)) as unknown[], budget);
    }
    yield* initialise(this.statics.fields.values(), this, store, budget);
    for (const block of this.staticBlocks) yield block.invoke(this, [], budget);
  }

  instantiate(values: readonly unknown[], budget?: Budget): unknown {
    this.#staticStore();
    const instance = this.allocate();
    return andThen(this.construct(instance, values, budget), () => instance);
  }

  /** Runs the constructor that suits the values. Each begins by calling another, or `constructInherited`. */
  construct(instance: Instance, values: readonly unknown[], budget?: Budget): unknown {
    const chosen = chooseOverload(this.constructors, values);
    return chosen
      ? chosen.invoke(instance, values, budget)
      : perform(this.#constructByDefault(instance, values, budget));
  }

  *#constructByDefault(instance: Instance, values: readonly unknown[], budget?: Budget): Steps<void> {
    const named = values.length === 1 ? mapOf(values[0]) : undefined;
    const isTuple = this.hasTupleConstructor && values.length <= this.properties.length;
    const isInherited = this.constructors.length === 0 && instance instanceof JavaException && !named;
    const plain = this.constructors.find(({ parameters }) => parameters.every(({ fallback }) => fallback));
    const isPossible = plain || this.constructors.length === 0;
    if (!isPossible || !(named || isTuple || isInherited || values.length === 0)) {
      throw groovyError(`Could not find matching constructor for: ${this.name}(${typesOf(values)})`);
    }
    yield plain
      ? plain.invoke(instance, [], budget)
      : this.constructInherited(instance, isInherited ? values : [], budget);
    const entries =
      named ?? (isTuple ? values.map((value, index) => [this.properties[index]?.name, value]) : []);
    for (const [key, value] of entries) {
      const isDirect = !named || this.members.fields.get(stringOf(key))?.isFinal;
      yield setProperty(instance, `${isDirect ? '@' : ''}${stringOf(key)}`, value, budget);
    }
  }

  /** `super(…)`, and then the initial values of its own fields. */
  constructInherited(instance: Instance, values: readonly unknown[], budget?: Budget): unknown {
    const { superclass } = this;
    if (!(superclass instanceof ScriptClass) && instance instanceof JavaException) {
      const cause = values.find((value) => value instanceof JavaException);
      Object.assign(instance, { message: stringOf(values[0] ?? ''), ...(cause && { cause }) });
    }
    const inherited =
      superclass instanceof ScriptClass ? superclass.construct(instance, values, budget) : null;
    return andThen(inherited, () => perform(initialise(this.ownFields, instance, instance[FIELDS], budget)));
  }

  #invokeOnEnum(name: string, [value]: readonly unknown[]): unknown {
    if (name === 'values') return arrayOf(this.enumValues, this.name);
    if (name === 'iterator') return this.enumValues;
    if (name !== 'valueOf' && name !== 'asInstance') return undefined;
    if (this.constants.has(stringOf(value))) return this.#staticStore().get(stringOf(value));
    throw illegalArgument(`No enum constant ${this.name}.${stringOf(value)}`);
  }

  #fromNeighbours(ask: (type: ScriptClass) => unknown): unknown {
    for (const type of this.neighbours) {
      const answer = ask(type);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  /** `asInstance` is what a cast to the class asks for. */
  [INVOKE](name: string, values: readonly unknown[], budget?: Budget): unknown {
    const result = this.statics.invoke(this, this.#staticStore(), name, values, budget);
    if (result !== undefined) return result;
    if (this.constants.size > 0) return this.#invokeOnEnum(name, values);
    if (name === 'newInstance') return this.instantiate(values, budget);
    if (name !== 'asInstance') return this.#fromNeighbours((type) => type[INVOKE](name, values, budget));
    const [value] = values;
    if (isNumber(value) || !(Array.isArray(value) || mapOf(value))) return undefined;
    const isOfClosures = Array.from(mapOf(value)?.values() ?? []).some((member) => member instanceof Closure);
    return isOfClosures ? value : immediate(this.instantiate(Array.isArray(value) ? value : values));
  }

  [GET](name: string, budget?: Budget): unknown {
    const value = this.statics.get(this, this.#staticStore(), name, budget);
    return value === undefined ? this.#fromNeighbours((type) => type[GET](name, budget)) : value;
  }

  [SET](name: string, value: unknown, budget?: Budget): unknown {
    const result = this.statics.set(this, this.#staticStore(), name, value, budget);
    return result === undefined ? this.#fromNeighbours((type) => type[SET](name, value, budget)) : result;
  }
}
