import { element, SETTING, text, unsupported } from '../../sdk/index.js';

export const beans = element('beans', SETTING, {
  doc: 'Groups Spring definitions and imports, inside a Mule file or as the root of a file of its own.',
  container: true,
  attributes: {
    profile: unsupported(),
    'default-lazy-init': unsupported('', 'false'),
    'default-autowire': unsupported('', 'no'),
  },
  build: () => undefined,
});

export const importConfig = element('import', SETTING, {
  doc: 'Loads another configuration file. A file that is named several times is loaded once.',
  global: 'anonymous',
  attributes: { resource: text('The file: beside this one, or after `classpath:` or `file:`.').required() },
  resolve: {
    stage: 'import',
    async run(scope) {
      const name = scope.attribute('resource');
      if (name !== undefined) await scope.importConfig(scope.resources.require(name, scope.file));
    },
  },
  build: () => undefined,
});
