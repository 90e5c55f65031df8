import type { ScriptCompiler } from '../../languages/scripts/script.js';
import { ConfigError } from '../../sdk/index.js';

const groovy = async (): Promise<ScriptCompiler> =>
  (await import('../../languages/groovy/index.js')).compileGroovy;
const javaScript = async (): Promise<ScriptCompiler> =>
  (await import('./javascript/engine.js')).compileJavaScript;

/** By name, or by the extension of a file. */
const ENGINES = new Map([
  ['groovy', groovy],
  ['js', javaScript],
  ['javascript', javaScript],
  ['ecmascript', javaScript],
  ['rhino', javaScript],
  ['nashorn', javaScript],
]);

export function engineNamed(name: string, attribute: 'engine' | 'file'): Promise<ScriptCompiler> {
  const load = ENGINES.get(name.trim().toLowerCase());
  if (load) return load();
  throw new ConfigError('unsupported-attribute', `The script engine "${name}" is not supported`, {
    attribute,
    suggestion: 'The engines are Groovy and JavaScript.',
  });
}
