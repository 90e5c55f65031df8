import { ConfigError } from '../../base/config-error.js';
import { JavaException } from '../../base/java-exception.js';
import { stringOf } from '../../base/values.js';
import type { CallSite, FunctionProvider } from '../mel/provided.js';
import { namespacesOf } from './namespaces.js';
import { compileSelector, compileTypedSelector } from './selectors.js';
import { compiledOnDemand } from './transient.js';
import { RESULT_TYPES, resultTypeNamed } from './xpath3.js';

/** A literal XPath is compiled now. One that the expression puts together is compiled when it is first seen. */
function compiledAt<T>(
  { literals }: CallSite,
  name: string,
  maxArguments: number,
  compile: (source: string, isTransient: boolean) => T,
): (source: unknown) => T {
  if (literals.length === 0 || literals.length > maxArguments) {
    throw new ConfigError('invalid-expression', `${name}() takes from 1 to ${maxArguments} arguments`);
  }
  const [literal] = literals;
  if (typeof literal !== 'string') return compiledOnDemand((source) => compile(source, true));
  const compiled = compile(literal, false);
  return () => compiled;
}

/** `xpath(path)` gives nodes of the payload, and `xpath(path, input)` gives documents. */
export const xpath: FunctionProvider = (site) => {
  const hasInput = site.literals.length > 1;
  const selector = compiledAt(site, 'xpath', 2, (source) =>
    compileSelector(source, namespacesOf(site.environment), hasInput ? 'document' : 'node'),
  );
  return (event, [source, input]) => selector(source)(hasInput ? input : event.message.payload, event);
};

const notAType = (name: string): string =>
  `"${name}" is not a result type of xpath3(): ${RESULT_TYPES.join(', ')}`;

/** `xpath3(path, input, type)`. The input is the payload by default, and the type is STRING. */
export const xpath3: FunctionProvider = (site) => {
  const selector = compiledAt(site, 'xpath3', 3, (source, isTransient) =>
    compileTypedSelector(source, namespacesOf(site.environment), isTransient),
  );
  const typeName = site.literals.length < 3 ? 'STRING' : site.literals[2];
  const fixedType = typeof typeName === 'string' ? resultTypeNamed(typeName) : undefined;
  if (typeof typeName === 'string' && !fixedType)
    throw new ConfigError('invalid-expression', notAType(typeName));
  return (event, parameters) => {
    const type = fixedType ?? resultTypeNamed(stringOf(parameters[2]));
    if (!type)
      throw new JavaException('java.lang.IllegalArgumentException', notAType(stringOf(parameters[2])));
    return selector(parameters[0])(
      parameters.length > 1 ? parameters[1] : event.message.payload,
      event,
      type,
    );
  };
};
