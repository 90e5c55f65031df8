import type { Secrets } from '../base/secrets.js';
import type { Diagnostics } from '../config/diagnostics.js';
import type { Resources } from '../config/resources.js';
import type { Catalog } from './catalog.js';
import type { PropertySources } from './property-sources.js';

/** What the steps of one load have in common. */
export interface LoadState {
  readonly catalog: Catalog;
  readonly diagnostics: Diagnostics;
  readonly properties: PropertySources;
  readonly resources: Resources;
  readonly secrets: Secrets;
  /** `esb check` is running: a value that is absent may still arrive at deployment. */
  readonly checking: boolean;
}
