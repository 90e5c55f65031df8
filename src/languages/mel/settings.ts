import type { FaultDetails } from '../../base/config-error.js';
import type { LanguageEnvironment } from '../context.js';
import { findClass } from '../jdk/classes.js';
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

/** A missing class is a warning, since it fails only the messages that reach it. */
export function importClass(
  environment: LanguageEnvironment,
  className: string,
  name = className.replace(/^.*[.$]/, ''),
): void {
  const type = findClass(className, environment);
  if (type) settingsOf(environment).classes.set(name, type);
  else warnOfMissingClass(environment, className, { attribute: 'class' });
}

export function defineAlias(environment: LanguageEnvironment, name: string, code: Code): void {
  settingsOf(environment).aliases.set(name, (frame) => code(frame.enter(undefined)));
}

export function warnOfMissingClass(
  environment: LanguageEnvironment,
  name: string,
  place: FaultDetails,
): void {
  const suggestion = name.includes('.')
    ? `Write it as classes/${name.replaceAll('.', '/')}.ts (or .js), with the class as the default export.`
    : 'Give its full name, or import it.';
  environment.warn(
    'java-class',
    `The Java class ${name} is not available, so a message that reaches it fails`,
    { ...place, suggestion },
  );
}
