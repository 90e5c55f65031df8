import type { BuildContext } from './context.js';
import { Kind } from './kind.js';

/** The defaults that `<configuration>` sets for a whole application. */
export interface Configuration {
  readonly responseTimeout: number;
  /** Names of global elements. They are built on demand, because their own steps need these defaults. */
  readonly exceptionStrategy?: string | undefined;
  readonly processingStrategy?: string | undefined;
  readonly enricherKeepsSession?: boolean;
}

export const DEFAULT_RESPONSE_TIMEOUT = 10_000;

export const CONFIGURATION: Kind<Configuration> = new Kind('configuration');

export async function configurationOf(context: BuildContext): Promise<Configuration> {
  const [configuration] = await context.all(CONFIGURATION);
  return configuration ?? { responseTimeout: DEFAULT_RESPONSE_TIMEOUT };
}
