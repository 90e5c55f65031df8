import {
  andThen,
  attempt,
  type BuildContext,
  ConfigError,
  deploying,
  type MaybePromise,
  type Recipe,
} from '../../sdk/index.js';

type Phase = (instance: unknown) => MaybePromise<unknown>;

/** The life of a bean, phase by phase. */
export interface Life {
  readonly create: Recipe;
  /** Sets its properties and initialises it. It gives what others get, which for a factory is the product. */
  readonly configure?: (instance: unknown, making: readonly object[]) => MaybePromise<unknown>;
  /** For a singleton that is made at deployment. */
  readonly publish?: Phase;
  readonly start?: Phase;
  readonly stop?: Phase;
  readonly dispose?: Phase;
}

function circular({ origin }: BuildContext): ConfigError {
  const message = `The <${origin.element}> at line ${origin.location.line} is needed for its own creation`;
  return new ConfigError('circular-reference', message);
}

/** A new object for each use. As in Spring, it is initialised and never disposed. */
export function prototype(life: Life, context: BuildContext): Recipe {
  return (waiting = []) => {
    if (waiting.includes(life)) throw circular(context);
    const making = [...waiting, life];
    return andThen(life.create(making), (made) => (life.configure ? life.configure(made, making) : made));
  };
}

/** A new object for each that holds it. Those that are made at deployment stop with the application. */
export function innerBean(life: Life, context: BuildContext): Recipe {
  const made: unknown[] = [];
  let isStarted = false;
  const run = async (phase: Phase | undefined): Promise<void> => {
    for (const instance of made) await phase?.(instance);
  };
  context.manage({
    reach: 'internal',
    start() {
      isStarted = true;
      return deploying(() => run(life.start));
    },
    stop: () => run(life.stop),
    dispose: () => run(life.dispose),
  });
  const create: Recipe = (making) =>
    andThen(life.create(making), (instance) => {
      if (!isStarted) made.push(instance);
      return instance;
    });
  return prototype({ ...life, create }, context);
}

/** One object for all. It is made in `prepare` or, if it is lazy, when it is first asked for. */
export function singleton(life: Life, context: BuildContext, isLazy = false): Recipe {
  let instance: unknown;
  let result: { value: MaybePromise<unknown> } | undefined;
  let isStarted = false;

  const build = (making: readonly object[]): MaybePromise<unknown> =>
    andThen(life.create(making), (made) => {
      instance = made;
      return life.configure ? life.configure(made, making) : made;
    });
  const get: Recipe = (waiting = []) => {
    if (waiting.includes(life)) {
      // Two beans may be each other's property, but not each other's constructor argument.
      if (instance === undefined) throw circular(context);
      return instance;
    }
    if (result) return result.value;
    const ready = (value: unknown): MaybePromise<unknown> =>
      andThen(isStarted ? life.start?.(instance) : undefined, () => {
        result = { value };
        return value;
      });
    const forget = (error: unknown): never => {
      instance = result = undefined;
      throw error;
    };
    const value = attempt(() => andThen(build([...waiting, life]), ready), forget);
    result ??= { value };
    return value;
  };
  const run = async (phase: Phase | undefined): Promise<void> => {
    if (instance !== undefined) await phase?.(instance);
  };
  context.manage({
    reach: 'internal',
    async prepare() {
      if (isLazy) return;
      await deploying(get);
      await deploying(() => run(life.publish));
    },
    start() {
      isStarted = true;
      return deploying(() => run(life.start));
    },
    stop: () => run(life.stop),
    dispose: () => run(life.dispose),
  });
  return get;
}
