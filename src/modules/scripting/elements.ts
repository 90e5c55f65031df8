import { toJavaException } from '../../base/java-exception.js';
import { formatLocation } from '../../base/location.js';
import { javaClassName } from '../../base/values.js';
import { adoptMessage } from '../../languages/scripts/message-scopes.js';
import { ScriptLimitError } from '../../languages/scripts/script.js';
import { Message } from '../../payload/message.js';
import {
  andThen,
  attempt,
  type BuildContext,
  COMPONENT,
  ConfigError,
  type Event,
  element,
  filter,
  JavaException,
  muleContextOf,
  one,
  optional,
  type Processor,
  reference,
  STOP,
  takeResult,
  transformer,
} from '../../sdk/index.js';
import { INTERCEPTORS, intercepted } from '../core/index.js';
import { FlowHost } from './host.js';
import { SCRIPT, script } from './script.js';

function hostsFor(context: BuildContext): (event: Event) => FlowHost {
  const muleContext = muleContextOf(context);
  return (event) => new FlowHost(event, context, muleContext);
}

/** A message, or the event that a flow gave back, replaces the whole message. Anything else is the payload. */
function apply(result: unknown, event: Event): void {
  if (result instanceof Message) adoptMessage(event, result);
  else takeResult(result ?? null, event);
}

const failingAs =
  (className: string) =>
  (error: unknown): never => {
    const cause = toJavaException(error);
    throw new JavaException(className, cause.message, { cause });
  };

export const component = element('component', COMPONENT, {
  doc: 'Runs a script. Its result becomes the payload.',
  attributes: { 'script-ref': reference(SCRIPT, 'A global script, in place of one of its own.') },
  children: { ...INTERCEPTORS, own: optional(script) },
  build(config, context) {
    const run = config.own ?? config['script-ref'];
    if (!run)
      throw new ConfigError('missing-element', 'The component needs a script, or the attribute "script-ref"');
    if (config.own && config['script-ref'])
      throw new ConfigError('invalid-value', 'The component has both a script and "script-ref"');
    const hostOf = hostsFor(context);
    const fail = failingAs('org.mule.component.ComponentException');
    const action: Processor = (event) => {
      const host = hostOf(event);
      return andThen(
        attempt(() => run(host), fail),
        (result) => {
          apply(result, event);
          return host.stopsFlow ? STOP : undefined;
        },
      );
    };
    return intercepted(action, config.interceptors, context);
  },
});

export const scriptTransformer = transformer('transformer', {
  doc: 'Replaces the payload with the result of a script.',
  children: { run: one(script) },
  produces: 'same',
  build({ run }, context) {
    const hostOf = hostsFor(context);
    const fail = failingAs('org.mule.api.transformer.TransformerMessagingException');
    return (_payload, _charset, event) =>
      andThen(
        attempt(() => run(hostOf(event)), fail),
        (result) => {
          apply(result, event);
          return event.message.payload;
        },
      );
  },
});

export const scriptFilter = filter('filter', {
  doc: 'Lets a message through if a script gives true. A script that fails, or gives no Boolean, refuses the message with a warning in the log.',
  children: { run: one(script) },
  build({ run }, context) {
    const hostOf = hostsFor(context);
    const logger = context.environment.logger('org.mule.module.scripting.filter.ScriptFilter');
    const refuse = (reason: string): false => {
      logger.warn(
        `The script filter at ${formatLocation(context.origin.location)} refused a message: ${reason}`,
      );
      return false;
    };
    const verdictOf = (result: unknown): boolean =>
      typeof result === 'boolean' ? result : refuse(`it gave a ${javaClassName(result)}`);
    return (event) =>
      attempt(
        () => andThen(run(hostOf(event)), verdictOf),
        (error) => {
          const exception = toJavaException(error);
          if (exception.cause instanceof ScriptLimitError) throw exception;
          return refuse(exception.message);
        },
      );
  },
});
