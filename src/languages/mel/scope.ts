import { ConfigError } from '../../base/config-error.js';
import { mapInOrder } from '../../base/maybe-promise.js';
import type { LanguageEnvironment } from '../context.js';
import type { ClassNames } from './class-names.js';
import type { Code, MelFunction } from './frame.js';
import type { Settings } from './settings.js';
import type { Node } from './syntax.js';

/** What is known while one source compiles. */
export interface Scope {
  readonly environment: LanguageEnvironment;
  readonly settings: Settings;
  readonly classes: ClassNames;
  readonly declared: ReadonlySet<string>;
  readonly functions: ReadonlyMap<string, MelFunction>;
  /** Work that must be done before the code runs, such as loading a provided function. */
  readonly loads: (() => Promise<void>)[];
  compile(node: Node): Code;
}

/** Code that gives an array of the nodes' values. */
export function compileAll(nodes: readonly Node[], scope: Scope): Code {
  const codes = nodes.map((node) => scope.compile(node));
  return (frame) => mapInOrder(codes, (code) => code(frame));
}

/** Code that stands in for what `load` gives. A fault in the loading is reported at `offset`. */
export function loaded(scope: Scope, offset: number, load: () => Promise<Code>): Code {
  let code: Code;
  scope.loads.push(async () => {
    try {
      code = await load();
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      throw new ConfigError(error.code, error.message, { ...error.details, offset });
    }
  });
  return (frame) => code(frame);
}
