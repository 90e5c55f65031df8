import { ConfigError } from '../base/config-error.js';
import type { LanguageEnvironment } from './context.js';
import { arrayClassOf, boxedName, classNamed, findClass, type JavaClass } from './jdk/index.js';

/** The class that an attribute names: a built-in one, a port, a primitive, or an array of those. */
export function configuredClass(written: string, environment: LanguageEnvironment): JavaClass {
  const name = written.trim();
  const component = /^(.+)\[\]$/.exec(name)?.[1] ?? /^\[L(.+);$/.exec(name)?.[1];
  if (component) return arrayClassOf(configuredClass(component, environment));
  const found = name === '[B' ? classNamed(name) : findClass(boxedName(name) ?? name, environment);
  if (found) return found;
  if (/^(?:javax?|org\.w3c|org\.mule\.(?:api|module))\./.test(name)) {
    throw new ConfigError('unsupported-attribute', `The class ${name} is not supported yet`);
  }
  throw new ConfigError('java-class', `The Java class ${name} needs a port`, {
    suggestion: `Write it as classes/${name.replaceAll('.', '/')}.ts (or .js), with the class as the default export.`,
  });
}
