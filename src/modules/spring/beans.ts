import { element, SETTING, text, unsupported } from '../../sdk/index.js';
import type { ResolveScope } from '../../sdk/resolve.js';

const wordsOf = (list: string | undefined): string[] => list?.match(/[^\s,;]+/g) ?? [];

function isActive(scope: ResolveScope): boolean {
  const wanted = wordsOf(scope.rawAttribute('profile'));
  const active = [
    scope.property('spring.profiles.active'),
    scope.property('SPRING_PROFILES_ACTIVE'),
    scope.property('spring.profiles.default'),
    'default',
  ]
    .map(wordsOf)
    .find((names) => names.length > 0);
  const holds = (name: string): boolean => active?.includes(name.replace(/^!/, '')) !== name.startsWith('!');
  return wanted.length === 0 || wanted.some(holds);
}

export const beans = element('beans', SETTING, {
  doc: 'Groups Spring definitions and imports, inside a Mule file or as the root of a file of its own.',
  container: true,
  attributes: {
    profile: text(
      'Its content counts only if `spring.profiles.active` names one of these. `!name` means any but that.',
    ),
    'default-lazy-init': unsupported('', 'false'),
    'default-autowire': unsupported('', 'no'),
  },
  resolve: { stage: 'import', rewrite: (scope) => (isActive(scope) ? [scope.element] : []) },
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
