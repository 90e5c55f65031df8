import { declareClass, toStr } from '../../jdk/index.js';
import type { Bindings } from '../../scripts/script.js';
import type { Budget } from './budget.js';
import { type Dynamic, dynamic, GET, INVOKE, missingProperty, SET } from './dynamic.js';
import { chooseOverload, type Routine } from './routine.js';

/** The `binding` of a script. */
class Binding implements Dynamic {
  constructor(readonly bindings: Bindings) {}

  get javaClassName(): string {
    return 'groovy.lang.Binding';
  }

  [GET](name: string): unknown {
    return name === 'variables' ? this.bindings.all() : this.bindings.get(name);
  }

  [SET](name: string, value: unknown): unknown {
    this.bindings.set(name, value);
    return null;
  }
}

/** The `this` of one run of a script. */
export class ScriptObject extends Binding {
  constructor(
    bindings: Bindings,
    private readonly methods: ReadonlyMap<string, readonly Routine[]>,
  ) {
    super(bindings);
  }

  override get javaClassName(): string {
    return 'Script';
  }

  override [GET](name: string): unknown {
    return name === 'binding' ? new Binding(this.bindings) : this.bindings.get(name);
  }

  [INVOKE](name: string, values: readonly unknown[], budget?: Budget): unknown {
    const method = chooseOverload(this.methods.get(name), values);
    if (method) return method.invoke(this, values, budget);
    return dynamic(this.bindings.assigned(name))?.[INVOKE]?.('call', values, budget);
  }
}

declareClass<Binding>({
  name: 'groovy.lang.Binding',
  methods: {
    hasVariable: ({ bindings }, name) => bindings.get(toStr(name)) !== undefined,
    getVariables: ({ bindings }) => bindings.all(),
    setVariable: ({ bindings }, name, value) => bindings.set(toStr(name), value),
    getVariable(binding, name) {
      const value = binding.bindings.get(toStr(name));
      if (value === undefined) throw missingProperty(binding, toStr(name));
      return value;
    },
  },
});
declareClass<ScriptObject>({ name: 'Script', methods: { getBinding: (script) => script[GET]('binding') } });
