import { createRequire } from 'node:module';

type ObjectModel = typeof import('../../languages/jdk/index.js') &
  typeof import('../../languages/jdk/beans.js') &
  typeof import('../../languages/bean-properties.js') &
  typeof import('../../languages/configured-class.js');

const FILES = ['jdk/index.js', 'jdk/beans.js', 'bean-properties.js', 'configured-class.js'];

let loaded: ObjectModel | undefined;

/** Java's object model. It loads on first use, so an application with no objects of its own does not pay for it. */
export function java(): ObjectModel {
  if (loaded) return loaded;
  const require = createRequire(import.meta.url);
  const parts = FILES.map((file) => require(`../../languages/${file}`) as object);
  loaded = Object.assign({}, ...parts) as ObjectModel;
  return loaded;
}
