import { type Namespaces, namespacesOf } from '../../languages/xpath/namespaces.js';
import {
  type BuildContext,
  boolean,
  ConfigError,
  child,
  element,
  many,
  SETTING,
  text,
} from '../../sdk/index.js';

const namespace = child('namespace', {
  doc: 'A prefix that XPaths may use.',
  attributes: {
    prefix: text('The prefix.').required(),
    uri: text('The namespace that it stands for.').required(),
  },
  build: ({ prefix, uri }) => [prefix.trim(), uri] as const,
});

export const NAMESPACES = many(namespace);

export const namespaceManager = element('namespace-manager', SETTING, {
  doc: 'Declares prefixes for every XPath of the application.',
  global: 'anonymous',
  topLevelOnly: true,
  early: true,
  attributes: {
    includeConfigNamespaces: boolean('Adds the prefixes that the configuration file declares.').default(
      false,
    ),
  },
  children: { declared: NAMESPACES },
  build({ includeConfigNamespaces, declared }, context) {
    const namespaces = namespacesOf(context.environment);
    const inherited = includeConfigNamespaces ? context.element.namespaces : [];
    for (const [prefix, uri] of new Map([...inherited, ...declared])) {
      if (prefix) namespaces.set(prefix, uri);
    }
  },
});

/** Compiles the XPath of an attribute with the application's prefixes and the element's own. */
export function compileAttribute<T>(
  attribute: string,
  own: readonly (readonly [string, string])[],
  { environment }: BuildContext,
  compile: (namespaces: Namespaces) => T,
): T {
  try {
    return compile(new Map([...namespacesOf(environment), ...own]));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(error.code, error.message, { ...error.details, attribute });
  }
}
