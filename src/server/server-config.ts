import path from 'node:path';
import { ConfigError } from '../base/config-error.js';
import { UsageError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { formatLocation } from '../base/location.js';
import type { LogLevels } from '../base/logger.js';
import { LOG_CONFIG_FILES, readLogLevels } from '../config/log-config.js';
import { expandPlaceholders } from '../config/placeholders.js';
import { readConfigFile } from '../config/project-files.js';
import { readProperties } from '../config/properties.js';
import { Home } from './home.js';
import { resolveSettings, type Settings } from './settings.js';
import { readWrapperConf } from './wrapper-conf.js';

/** What the command line says. */
export interface LaunchOptions {
  readonly home?: string | undefined;
  /** Only these applications run. */
  readonly apps?: readonly string[] | undefined;
  readonly properties: Readonly<Record<string, string>>;
  readonly wrapperLines: readonly string[];
}

/** The command line, the environment and `conf/`, put together. */
export interface ServerConfig {
  readonly home: Home;
  readonly apps: readonly string[] | undefined;
  readonly settings: Settings;
  readonly properties: Readonly<Record<string, string>>;
  readonly limits: Limits;
  readonly logLevels: LogLevels;
  readonly logFile: string;
  /** For the log, once there is one. */
  readonly warnings: readonly string[];
}

const described = ({ message, details }: ConfigError): string =>
  details.location ? `${formatLocation(details.location)}: ${message}` : message;

export function readServerConfig(options: LaunchOptions): ServerConfig {
  try {
    return read(options);
  } catch (error) {
    throw error instanceof ConfigError ? new UsageError(described(error)) : error;
  }
}

function read(options: LaunchOptions): ServerConfig {
  const home = new Home(options.home);
  const wrapper = readWrapperConf(home, options.wrapperLines);
  const name = home.settingsFile;
  const file = { name, properties: readProperties(readConfigFile(name, name) ?? Buffer.alloc(0), name) };
  const settings = resolveSettings(file, wrapper.settings, process.env);
  const properties = { ...wrapper.properties, ...options.properties };
  const warnings: string[] = [];
  const rootLevel = settings['log.level'];
  return {
    home,
    apps: options.apps,
    settings,
    properties,
    warnings,
    logFile: path.resolve(home.root, settings['log.file']),
    logLevels: {
      ...log4jLevels(home, properties, warnings),
      ...(rootLevel && { '': rootLevel }),
      ...settings['log.levels'],
    },
    limits: {
      bodyInMemory: settings['message.maxInMemory'],
      bodySize: settings['message.maxSize'],
      queueLength: settings['queue.maxLength'],
      failedMessages: settings['failed.maxMessages'],
    },
  };
}

function log4jLevels(
  home: Home,
  properties: Readonly<Record<string, string>>,
  warnings: string[],
): LogLevels {
  const values = new Map(Object.entries({ ...process.env, ...properties }));
  const expand = (text: string): string => expandPlaceholders(text, (name) => values.get(name), true).text;
  const warn = (fault: ConfigError): void => {
    warnings.push(described(fault));
  };
  try {
    for (const file of LOG_CONFIG_FILES.map((name) => home.at('conf', name))) {
      const bytes = readConfigFile(file, file);
      if (bytes) return readLogLevels({ file, bytes }, expand, warn);
    }
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    warn(error);
  }
  return {};
}
