import { type Module, MULE_NAMESPACE_BASE as MULE } from '../sdk/module.js';

const SPRING = 'http://www.springframework.org/schema';

export interface ModuleEntry {
  readonly namespaces: readonly string[];
  /** The URI schemes of its transports. */
  readonly schemes?: readonly string[];
  /** A module's `index.ts` exports one `Module` for each of its namespaces. */
  readonly load: () => Promise<{ readonly modules: readonly Module[] }>;
}

/** A module is loaded only when an application uses one of its namespaces or schemes. */
export const BUILT_IN_MODULES: readonly ModuleEntry[] = [
  { namespaces: [`${MULE}/core`], load: () => import('../modules/core/index.js') },
  { namespaces: [`${MULE}/domain`, `${MULE}/ee/domain`], load: () => import('../modules/domain/index.js') },
  {
    namespaces: [`${SPRING}/beans`, `${SPRING}/context`, `${SPRING}/util`],
    load: () => import('../modules/spring/index.js'),
  },
  { namespaces: [`${MULE}/vm`], schemes: ['vm'], load: () => import('../modules/vm/index.js') },
  { namespaces: [`${MULE}/http`], schemes: ['http'], load: () => import('../modules/http/index.js') },
  { namespaces: [`${MULE}/file`], schemes: ['file'], load: () => import('../modules/file/index.js') },
  { namespaces: [`${MULE}/json`], load: () => import('../modules/json/index.js') },
  { namespaces: [`${MULE}/xml`], load: () => import('../modules/xml/index.js') },
  { namespaces: [`${MULE}/validation`], load: () => import('../modules/validation/index.js') },
  { namespaces: [`${MULE}/scripting`], load: () => import('../modules/scripting/index.js') },
  { namespaces: [`${MULE}/pattern`], load: () => import('../modules/pattern/index.js') },
  { namespaces: [`${MULE}/schedulers`], load: () => import('../modules/schedulers/index.js') },
  { namespaces: [`${MULE}/ee/core`], load: () => import('../modules/ee/index.js') },
];
