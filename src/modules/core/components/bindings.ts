import { Message } from '../../../payload/message.js';
import {
  type BuildContext,
  ConfigError,
  chain,
  child,
  type Element,
  java,
  type ObjectProperty,
  one,
  PROCESSOR,
  type ProcessorStep,
  plain,
  runOwnMessage,
  text,
} from '../../../sdk/index.js';

type Call = (method: string, values: unknown[]) => Promise<unknown>;

export interface Binding {
  readonly interfaceName: string;
  readonly method: string | undefined;
  readonly call: Call;
}

export const binding: Element<Binding> = child('binding', {
  doc: 'Gives the component an object whose methods call an endpoint. For `com.acme.Rates`, it goes to `setRates` or the field `rates`.',
  attributes: {
    interface: text('The name of the Java interface. It needs no port.').required(),
    method: text('The method that calls this endpoint. By default, all do.'),
  },
  children: { endpoint: one(PROCESSOR) },
  build: (config, context): Binding => ({
    interfaceName: config.interface.trim(),
    method: config.method?.trim(),
    call: caller(config.endpoint, context),
  }),
});

function caller(endpoint: ProcessorStep, context: BuildContext): Call {
  if (!endpoint.sendsMessage)
    throw new ConfigError('misplaced-element', '<binding> takes an outbound endpoint');
  const send = chain([endpoint]);
  return async (method, values) => {
    const message = new Message(values.length > 1 ? java().arrayOf(values, 'java.lang.Object') : values[0]);
    message.outbound.set('method', method);
    const reply = (await runOwnMessage(message, send, context))?.message;
    if (reply?.exception) throw reply.exception;
    return reply && endpoint.sendsMessage !== 'one-way' ? plain(reply.payload) : null;
  };
}

/** The names that JavaScript and the engine probe any object for. */
const PROBED = new Set(['then', 'toJSON', 'javaClassName']);

function proxyOf(bindings: readonly Binding[]): object {
  return new Proxy(
    {},
    {
      get(target, name): unknown {
        if (typeof name !== 'string' || name in target || PROBED.has(name)) return Reflect.get(target, name);
        const found =
          bindings.find(({ method }) => method === name) ?? bindings.find(({ method }) => !method);
        return found && ((...values: unknown[]) => found.call(name, values));
      },
    },
  );
}

/** One property for each interface, named after it. */
export function boundProperties(bindings: readonly Binding[]): ObjectProperty[] {
  return Array.from(new Set(bindings.map(({ interfaceName }) => interfaceName)), (name) => {
    const proxy = proxyOf(bindings.filter(({ interfaceName }) => interfaceName === name));
    const simpleName = name.replace(/.*[.$]/, '');
    return { name: simpleName.charAt(0).toLowerCase() + simpleName.slice(1), value: () => proxy };
  });
}
