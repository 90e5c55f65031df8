import { ConfigError, type FaultDetails } from '../base/config-error.js';
import type { ErrorCode } from '../base/error-codes.js';
import { formatLocation } from '../base/location.js';
import { attributeOf } from '../config/xml-element.js';
import type { Runtime } from '../engine/runtime.js';
import type { LanguageEnvironment } from '../languages/context.js';
import { compileBare, compileTemplate } from '../languages/expression.js';
import type { Attributes, AttributeValues } from '../sdk/attribute.js';
import type { BuildContext, Classes } from '../sdk/context.js';
import type { Cursor } from './attribute-reader.js';
import { type ContextFactory, originOf } from './builder.js';
import { locate, Skipped } from './faults.js';
import type { Lifecycle } from './lifecycle.js';
import type { LoadState } from './load-state.js';
import type { Platform } from './platform.js';
import type { Registry } from './registry.js';

export interface ApplicationParts {
  readonly state: LoadState;
  readonly registry: Registry;
  readonly runtime: Runtime;
  readonly environment: LanguageEnvironment;
  readonly classes: Classes;
  readonly lifecycle: Lifecycle;
  readonly platform: Platform;
}

/** Reports a warning at whatever the loader is working on. */
export function warnAt(cursor: Cursor, { diagnostics }: LoadState): LanguageEnvironment['warn'] {
  return (code: ErrorCode, message: string, details?: FaultDetails) => {
    const fault = new ConfigError(code, message, details);
    if (cursor.site) diagnostics.warning(fault, locate(fault, cursor.site));
  };
}

export function contextFactory(parts: ApplicationParts): ContextFactory {
  const { state, registry, runtime, environment, classes, lifecycle, platform } = parts;
  const sharedValues = new Map<object | string, unknown>();
  const common = {
    runtime,
    environment,
    classes,
    resources: state.resources,
    warn: (code, message, details) => environment.warn(code, message, details),
    compileTemplate: (text) => compileTemplate(text, environment),
    compileBare: (text) => compileBare(text, environment),
    lookUp: (name, kind) => registry.lookUp(name, kind),
    lookUpLater: (name, kind) => registry.lookUpLater(name, kind),
    find: (name, kind) => registry.find(name, kind),
    all: (kind) => registry.all(kind),
    transport: (scheme) => state.catalog.transport(scheme),
    listen: (address, accept) => platform.listen(address, accept),
    shared<T>(key: object | string, create: () => T): T {
      if (!sharedValues.has(key)) sharedValues.set(key, create());
      return sharedValues.get(key) as T;
    },
  } satisfies Partial<BuildContext>;

  return (node, reader, isTopLevel) => {
    const origin = originOf(node);
    const context: BuildContext = {
      ...common,
      origin,
      isTopLevel,
      element: node,
      get name() {
        const given = attributeOf(node, 'name')?.value;
        return given === undefined
          ? `${node.name}:${formatLocation(node.location)}`
          : state.properties.expand(given).text.trim();
      },
      manage: (service, at = origin) => lifecycle.add(service, at),
      async parseAttributes<A extends Attributes>(declared: A, texts: ReadonlyMap<string, string>) {
        const values = await reader.readAll(declared, context, texts);
        if (reader.failed) throw new Skipped();
        return values as AttributeValues<A>;
      },
    };
    return context;
  };
}
