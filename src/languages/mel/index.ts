import { JavaException } from '../../base/java-exception.js';
import type { Compiler } from '../context.js';
import { compileSource } from './compiler.js';
import { Frame } from './frame.js';

export { compileSource } from './compiler.js';
export { defineAlias, importClass, settingsOf } from './settings.js';

export const compileMel: Compiler = async (source, environment) => {
  const code = await compileSource(source, environment);
  const fail = (cause: unknown): never => {
    throw new JavaException(
      'org.mule.api.expression.ExpressionRuntimeException',
      `Execution of the expression "${source.trim()}" failed.`,
      { cause },
    );
  };
  return (event) => {
    try {
      const result = code(new Frame(event));
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  };
};
