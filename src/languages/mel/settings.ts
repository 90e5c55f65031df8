import type { LanguageEnvironment } from '../context.js';
import type { JavaClass } from '../jdk/java-class.js';
import type { Code, MelFunction } from './frame.js';

/** What `<expression-language>` adds to all the expressions of an application. */
export class Settings {
  /** Whether a flow or session variable can be used by its bare name. */
  resolvesVariables = true;
  readonly classes = new Map<string, JavaClass>();
  readonly packages: string[] = ['java.lang', 'java.util', 'java.io', 'java.net'];
  readonly aliases = new Map<string, Code>();
  readonly functions = new Map<string, MelFunction>();
}

const settings = new WeakMap<LanguageEnvironment, Settings>();

export function settingsOf(environment: LanguageEnvironment): Settings {
  const found = settings.get(environment) ?? new Settings();
  settings.set(environment, found);
  return found;
}
