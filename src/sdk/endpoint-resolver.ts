import { ConfigError } from '../base/config-error.js';
import { messageOf } from '../base/errors.js';
import { JavaException } from '../base/java-exception.js';
import type { ExchangePattern } from '../engine/source.js';
import { type Expression, literal } from '../languages/expression.js';
import type { Attributes, AttributeValues } from './attribute.js';
import type { BuildContext, Service } from './context.js';
import { buildOutbound } from './endpoint-builder.js';
import { ENDPOINT, readAddress, withSettings } from './endpoint-definition.js';
import type { ProcessorStep } from './kind.js';

const MAX_ENDPOINTS = 1000;

interface Resolved {
  readonly step: ProcessorStep;
  readonly services: readonly Service[];
}

/** Makes outbound endpoints at run time, from addresses or names of global endpoints that messages give. */
export class EndpointResolver {
  /** The least recently used comes first. */
  readonly #endpoints = new Map<string, Promise<Resolved>>();
  /** Those of default connectors, which outlast the endpoint that first needed them. */
  readonly #sharedServices: Service[] = [];

  /** While loading only. */
  constructor(private readonly context: BuildContext) {
    context.manage({ stop: () => this.#stop(), dispose: () => this.#dispose() });
  }

  /** An address is literal text: `#[…]` and `${…}` in it mean nothing. */
  async resolve(addressOrName: string, pattern?: ExchangePattern): Promise<ProcessorStep> {
    const key = `${pattern ?? ''} ${addressOrName}`;
    const resolved = this.#endpoints.get(key) ?? this.#build(addressOrName, pattern);
    this.#endpoints.delete(key);
    this.#endpoints.set(key, resolved);
    if (this.#endpoints.size > MAX_ENDPOINTS) void this.#evictOldest();
    try {
      return (await resolved).step;
    } catch (error) {
      this.#endpoints.delete(key);
      const shown = addressOrName.replace(/\/\/[^/]*@/, '//****@').replace(/\?.*/s, '');
      const message = `"${shown}" is not a usable endpoint: ${messageOf(error)}`;
      throw new JavaException('org.mule.api.endpoint.MalformedEndpointException', message);
    }
  }

  async #build(addressOrName: string, pattern: ExchangePattern | undefined): Promise<Resolved> {
    const global = this.context.find(addressOrName, ENDPOINT);
    if (!global && !addressOrName.includes('://')) throw new Error('No global endpoint has this name');
    const services: Service[] = [];
    const shared: Service[] = [];
    const context = this.#runTimeContext(global !== undefined, services, shared);
    try {
      const definition = global ?? (await readAddress(addressOrName, context));
      // The address may come from a sender, who must not choose which of the application's steps run.
      if (!global && definition.requestSteps.length + definition.responseSteps.length > 0)
        throw new Error('Only the address of an endpoint element may name transformers');
      const step = await buildOutbound(
        withSettings(definition, pattern ? { 'exchange-pattern': pattern } : {}),
        context,
      );
      await start([...shared, ...services]);
      return { step, services };
    } finally {
      this.#sharedServices.push(...shared);
    }
  }

  #runTimeContext(isFromConfiguration: boolean, services: Service[], shared: Service[]): BuildContext {
    let managed = services;
    const asLiteral = async (text: string): Promise<Expression> => literal(text);
    const context: BuildContext = {
      ...this.context,
      ...(isFromConfiguration ? {} : { compileTemplate: asLiteral, compileBare: asLiteral }),
      warn: () => undefined,
      manage: (service) => void managed.push(service),
      parseAttributes: (declared, texts) => parseAll(declared, texts, context),
      shared: (key, create) =>
        this.context.shared(key, () => {
          const outer = managed;
          managed = shared;
          try {
            return create();
          } finally {
            managed = outer;
          }
        }),
    };
    return context;
  }

  async #evictOldest(): Promise<void> {
    const [oldest = ''] = this.#endpoints.keys();
    const services = servicesOf(this.#endpoints.get(oldest));
    this.#endpoints.delete(oldest);
    await Promise.allSettled((await services).map(async (service) => service.stop?.()));
    await Promise.allSettled((await services).map(async (service) => service.dispose?.()));
  }

  async #services(): Promise<Service[]> {
    return [
      ...(await Promise.all(Array.from(this.#endpoints.values(), servicesOf))).flat(),
      ...this.#sharedServices,
    ];
  }

  async #stop(): Promise<void> {
    for (const service of await this.#services()) if (service.reach !== 'internal') await service.stop?.();
  }

  async #dispose(): Promise<void> {
    for (const service of await this.#services()) await service.dispose?.();
  }
}

async function servicesOf(resolved: Promise<Resolved> | undefined): Promise<readonly Service[]> {
  return (await resolved?.catch(() => undefined))?.services ?? [];
}

async function start(services: readonly Service[]): Promise<void> {
  for (const service of services) await service.prepare?.();
  for (const service of services) await service.start?.();
}

/** The loader's own reader reports to a deployment that is over by now, so this one throws. */
async function parseAll<A extends Attributes>(
  declared: A,
  texts: ReadonlyMap<string, string>,
  context: BuildContext,
): Promise<AttributeValues<A>> {
  const values: Record<string, unknown> = {};
  for (const [name, { spec }] of Object.entries(declared)) {
    const text = texts.get(name) ?? spec.defaultText;
    if (text === undefined && spec.isRequired)
      throw new ConfigError('missing-attribute', `It needs "${name}"`);
    if (spec.status === 'unsupported' && text?.trim() !== spec.defaultText) {
      throw new ConfigError('unsupported-attribute', `"${name}" is not supported yet`);
    }
    values[name] = text === undefined ? undefined : await spec.parse(text, context);
  }
  return values as AttributeValues<A>;
}
