import { LineIndex } from '../../base/location.js';
import type * as Mel from '../../languages/mel/index.js';
import { decodeSavedText } from '../../payload/charset.js';
import {
  type BuildContext,
  boolean,
  ConfigError,
  child,
  many,
  optional,
  resource,
  text,
} from '../../sdk/index.js';

/** An application that has no expressions does not load the language. */
const mel = (): Promise<typeof Mel> => import('../../languages/mel/index.js');

const importElement = child('import', {
  doc: 'Lets expressions use a class by a short name.',
  attributes: {
    class: text('The full name of the class.').required(),
    name: text("The short name. The default is the class's own."),
  },
  build: async (config, { environment }) => (await mel()).importClass(environment, config.class, config.name),
});

const alias = child('alias', {
  doc: 'Gives an expression a name that other expressions can use.',
  attributes: {
    name: text('The name.').required(),
    expression: text('The expression, without `#[` and `]`.')
      .map(async (source, { environment }) => (await mel()).compileSource(source, environment))
      .required(),
  },
  build: async ({ name, expression }, { environment }) =>
    (await mel()).defineAlias(environment, name, expression),
});

async function defineFunctions(source: string, { environment }: BuildContext): Promise<void> {
  await (await mel()).compileSource(source, environment, true);
}

const globalFunctions = child('global-functions', {
  doc: 'Functions that every expression of the application can call.',
  attributes: {
    file: resource('A file that holds more of them.').map(async ({ file, bytes }, context) => {
      const source = decodeSavedText(bytes);
      try {
        await defineFunctions(source, context);
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
        const location = new LineIndex(file, source).locate(error.details.offset ?? 0);
        throw new ConfigError(error.code, error.message, { ...error.details, location });
      }
    }),
  },
  content: text('The functions, each written as `def name(parameters) { … }`.').map(defineFunctions),
  build: () => undefined,
});

export const expressionLanguage = child('expression-language', {
  doc: 'Imports, aliases and functions for all the MEL expressions of the application.',
  ordered: true,
  attributes: {
    autoResolveVariables: boolean('Whether a flow or session variable can be used by its bare name.').default(
      true,
    ),
  },
  children: { imports: many(importElement), aliases: many(alias), functions: optional(globalFunctions) },
  async build({ autoResolveVariables }, { environment }) {
    (await mel()).settingsOf(environment).resolvesVariables = autoResolveVariables;
  },
});
