import { readProperties, toMap } from '../../config/properties.js';
import { callMethod, classNamed } from '../../languages/jdk/index.js';
import { DEFAULT_LANGUAGE, MESSAGES, type Violation } from '../../languages/validators/index.js';
import {
  type BuildContext,
  ConfigError,
  child,
  type Element,
  element,
  Kind,
  optional,
  reference,
  text,
} from '../../sdk/index.js';
import { SOURCE_ATTRIBUTES, type UserMethod, userMethod } from './user-source.js';

export interface ValidationConfig {
  /** Messages by their keys. One that it lacks has its standard text. */
  readonly bundle?: ReadonlyMap<string, string> | undefined;
  readonly createException?: UserMethod | undefined;
}

export const CONFIG: Kind<ValidationConfig> = new Kind('validation config');
const EXCEPTION_FACTORY = new Kind<UserMethod>('exception factory');

export function describe({ reason, values }: Violation, { bundle }: ValidationConfig): string {
  const [key, standard] = MESSAGES[reason];
  const pattern = bundle?.get(String(key)) ?? standard;
  return callMethod(classNamed('java.text.MessageFormat'), 'format', [pattern, ...values]) as string;
}

/** For a validation with no `config-ref`. */
export async function impliedConfig(context: BuildContext): Promise<ValidationConfig> {
  const [only = {}, other] = await context.all(CONFIG);
  if (!other) return only;
  throw new ConfigError('missing-attribute', 'There are several validation configs, so config-ref is needed');
}

const i18n = child('i18n', {
  doc: 'Takes the messages of failed validations from a resource bundle.',
  attributes: {
    bundlePath: text('The name of the bundle on the class path, such as `messages`.').required(),
    locale: text('The language, such as `it`, which selects `messages_it.properties`.').map((locale) => {
      if (!locale.includes('#[')) return locale.trim();
      throw new ConfigError('unsupported-attribute', 'The locale of a bundle cannot be an expression');
    }),
  },
  build({ bundlePath, locale }, { resources }): Map<string, string> {
    const base = bundlePath.replace(/\.properties$/, '').replaceAll('.', '/');
    const [language, country] = (locale || DEFAULT_LANGUAGE).split(/[_-]/);
    const suffixes = ['', `_${language?.toLowerCase()}`, ...(country ? [`_${language}_${country}`] : [])];
    const names = suffixes.map((suffix) => `${base}${suffix}.properties`);
    const files = names.flatMap((name) => resources.find(name) ?? []);
    if (files.length === 0) {
      const message = `The class path has none of ${names.join(', ')}`;
      throw new ConfigError('missing-file', message, { attribute: 'bundlePath' });
    }
    return toMap(files.flatMap(({ bytes, file }) => readProperties(bytes, file)));
  },
});

const exceptionFactory = element('exception-factory', EXCEPTION_FACTORY, {
  doc: 'Makes the exceptions of failed validations, with `createException(result, className, event)`.',
  global: 'named',
  attributes: SOURCE_ATTRIBUTES,
  build: (source, context) => userMethod(source, 'createException', context),
});

const config = element('config', CONFIG, {
  doc: 'The messages and exceptions of validations. If there is only one, it applies without `config-ref`.',
  global: 'named',
  topLevelOnly: true,
  attributes: { exceptionFactory: reference(EXCEPTION_FACTORY, 'A global exception factory.') },
  children: { factory: optional(EXCEPTION_FACTORY), bundle: optional(i18n) },
  build({ exceptionFactory: named, factory, bundle }) {
    if (named && factory) throw new ConfigError('invalid-value', 'A config takes only one exception factory');
    return { bundle, createException: named ?? factory };
  },
});

export const configElements: Element[] = [config, exceptionFactory];
