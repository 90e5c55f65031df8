import { mapInOrder } from '../../base/maybe-promise.js';
import type { Evaluate } from '../context.js';
import { joined } from '../expression.js';
import { type Embedded, splitTemplate } from '../template.js';
import { type Evaluator, malformed } from './evaluator.js';

/** Text with any number of `#[…]` in it. */
export const string: Evaluator = {
  async compile(source, environment, compileNested) {
    const parts = await mapInOrder<string | Embedded, string | Evaluate>(splitTemplate(source), (part) =>
      typeof part === 'string' ? part : compileNested(part.source, environment),
    );
    return joined(parts);
  },
};

/** Another spelling of other evaluators: `message.header(a)` is `header:a`, and `context.homeDir` is `context:homeDir`. */
export const mule: Evaluator = {
  compile(source, environment, compileNested) {
    const call = /^message\.([\w-]+)\((.*)\)$/s.exec(source.trim());
    const [, evaluator, text] = call ?? /^(message|context|registry)\.(.+)$/s.exec(source.trim()) ?? [];
    if (evaluator === undefined)
      throw malformed(`"${source}" does not start with message., context. or registry.`);
    return compileNested(`${evaluator}:${text}`, environment);
  },
};
