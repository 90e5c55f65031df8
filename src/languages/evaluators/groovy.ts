import { LineIndex } from '../../base/location.js';
import { compileGroovy } from '../groovy/index.js';
import { runScript } from '../scripts/bindings.js';
import type { ScriptSource } from '../scripts/script.js';
import type { Evaluator } from './evaluator.js';

export const groovy: Evaluator = {
  compile(text, environment) {
    const lines = new LineIndex('the expression', text);
    const source: ScriptSource = {
      text,
      locate: (offset) => lines.locate(offset),
      warn: (...fault) => environment.warn(...fault),
    };
    const script = compileGroovy(source, environment);
    return (event) => runScript(script, event, environment);
  },
};
