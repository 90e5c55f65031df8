import {
  boolean,
  charset,
  element,
  integer,
  oneOf,
  parseBoolean,
  SETTING,
  text,
  unsupported,
} from '../../sdk/index.js';
import { readPropertyFiles } from './property-files.js';

export const propertyPlaceholder = element('property-placeholder', SETTING, {
  doc: 'Reads property files for `${name}` placeholders. With it, `${name:default}` works, and a placeholder with no value fails the deployment.',
  global: 'anonymous',
  attributes: {
    location: text(
      'Files separated by commas, each plain or after `classpath:` or `file:`. A later file wins.',
    ),
    'file-encoding': charset('The charset of the files. By default their bytes decide.'),
    order: integer('Among several of these elements, the lowest is asked first.', { min: -(2 ** 31) }),
    'ignore-resource-not-found': boolean('Passes over a file that does not exist.').default(false),
    'ignore-unresolvable': boolean('Leaves a placeholder that has no value as it is written.').default(false),
    'system-properties-mode': oneOf(
      ['ENVIRONMENT', 'OVERRIDE', 'FALLBACK', 'NEVER'],
      'As on Mule, `-D` properties and environment variables outrank the files in every mode.',
    ),
    'local-override': unsupported('', 'false'),
    'properties-ref': unsupported(),
    'null-value': unsupported(),
    'trim-values': unsupported('', 'false'),
    'value-separator': unsupported('', ':'),
  },
  resolve: {
    stage: 'load',
    run(scope) {
      const flag = (name: string): boolean => parseBoolean(scope.attribute(name) ?? 'false');
      const properties = readPropertyFiles(
        scope.attribute('location') ?? '',
        scope.resources,
        flag('ignore-resource-not-found'),
        scope.attribute('file-encoding'),
      );
      scope.addPropertyFile(properties, {
        order: Number(scope.attribute('order') ?? 2 ** 31),
        ignoreUnresolvable: flag('ignore-unresolvable'),
      });
    },
  },
  build: () => undefined,
});
