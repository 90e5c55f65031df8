import { ConfigError } from '../../base/config-error.js';
import type { Evaluate, LanguageEnvironment } from '../context.js';

/** Compiles what stands between `#[` and `]`: MEL, unless it starts with the name of an evaluator and a colon. */
export async function compileWithEvaluator(
  source: string,
  environment: LanguageEnvironment,
): Promise<Evaluate> {
  const evaluator = /^([a-z][\w-]*):/.exec(source)?.[1];
  if (evaluator)
    throw new ConfigError('unsupported-attribute', `The "${evaluator}" evaluator is not supported yet`);
  const { compileMel } = await import('../mel/index.js');
  return compileMel(source, environment);
}
