import { JavaException } from '../../base/java-exception.js';
import { attempt } from '../../base/maybe-promise.js';
import type { LanguageEnvironment } from '../context.js';
import { malformed, type Target } from './evaluator.js';
import { prefixOf, unwrapped } from './index.js';

export type { Target } from './evaluator.js';

/** A target that names the value, such as `list.add($)`, says for itself what to do with it. */
const VALUE = '$';
const STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g;

async function compileMelTarget(source: string, environment: LanguageEnvironment): Promise<Target> {
  const { compileSource } = await import('../mel/compiler.js');
  const { Frame } = await import('../mel/frame.js');
  const namesValue = /(?<![\w$])\$(?![\w$])/.test(source.replace(STRING, ''));
  const assign = await compileSource(namesValue ? source : `${source} = ${VALUE}`, environment);
  const failed = (cause: unknown): never => {
    const message = `Execution of the expression "${source.trim()}" failed.`;
    throw new JavaException('org.mule.api.expression.ExpressionRuntimeException', message, { cause });
  };
  return (event, value) => {
    const frame = new Frame(event);
    frame.declare(VALUE, value);
    return attempt(() => assign(frame), failed);
  };
}

/** Compiles a place to store a value in, such as `#[flowVars.x]` or `#[header:SESSION:x]`. The brackets are optional. */
export async function compileTarget(text: string, environment: LanguageEnvironment): Promise<Target> {
  const source = unwrapped(text);
  const prefixed = await prefixOf(source, environment);
  if (!prefixed) return compileMelTarget(source, environment);
  const compile = prefixed.evaluator.compileTarget;
  if (!compile) throw malformed(`Nothing can be stored with the "${prefixed.name}" evaluator`);
  return prefixed.compile((rest) => compile(rest, environment));
}
