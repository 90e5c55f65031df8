import { ConfigError } from '../../base/config-error.js';
import { formatLocation } from '../../base/location.js';
import { javaClassName, stringOf } from '../../base/values.js';
import { NOTIFICATION_TYPES, type Notice, type NotificationType } from '../../engine/notifications.js';
import { convertersOf } from '../../languages/converters.js';
import { registerEvaluator } from '../../languages/evaluators/table.js';
import { isTextOrBytes } from '../../payload/conversions.js';
import type { BuildContext } from '../context.js';
import type { ServerNotification } from './api.js';
import { callUser, callWithValues, compiledSignatures, fits, messageViewOf } from './calls.js';
import { methodOf } from './members.js';
import { muleEvent } from './mule-context.js';
import { fullClassName, payloadTypes } from './signatures.js';

const DEFAULT_WEIGHT = 5;
const TEXT_OR_BYTES = ['java.lang.String', 'byte[]', 'java.io.InputStream'];

async function addConverters(instance: object, context: BuildContext): Promise<void> {
  const signatures = await compiledSignatures(instance.constructor, context);
  for (const [method, signature] of signatures) {
    const { convertsTo, weight = DEFAULT_WEIGHT } = signature;
    if (convertsTo === undefined) continue;
    const [source = 'java.lang.Object'] = payloadTypes(signature) ?? [];
    const target = convertsTo === 'byte[]' ? '[B' : fullClassName(convertsTo);
    // Among text and bytes themselves, a wider source would make the method its own input conversion.
    const takesAnyContent =
      TEXT_OR_BYTES.includes(source) && !TEXT_OR_BYTES.includes(fullClassName(convertsTo));
    convertersOf(context.environment).add({
      weight,
      produces: (className) => className === target,
      accepts: (value) => fits(value, source) || (takesAnyContent && isTextOrBytes(value)),
      convert: (value, { event, charset }) =>
        callWithValues(instance, method, [value], event, context, charset),
    });
  }
}

function addEvaluator(instance: object, { environment }: BuildContext): void {
  const name = methodOf(instance, 'evaluate')?.length === 2 ? methodOf(instance, 'getName')?.() : undefined;
  if (name === undefined) return;
  registerEvaluator(environment, stringOf(name), {
    compile: (source) => (event) => callUser(instance, 'evaluate', source, messageViewOf(event)),
  });
}

function notificationOf(notice: Notice, type: NotificationType, context: BuildContext): ServerNotification {
  const { action, resource, event, exception, origin } = notice;
  const timestamp = Date.now();
  const source = event ? muleEvent(event.copy(), context) : null;
  return {
    getType: () => type,
    getAction: () => action.code,
    getActionName: () => action.name,
    getResourceIdentifier: () => resource,
    getTimestamp: () => timestamp,
    getSource: () => source,
    getException: () => exception ?? null,
    getProcessorPath: () => (origin ? `<${origin.element}> at ${formatLocation(origin.location)}` : null),
  };
}

const declaredTypes = (instance: object): unknown => Reflect.get(instance.constructor, 'notifications');

/** `accepts` chooses by the name of the flow. An object is added once, however often this is called. */
export function addListener(
  instance: object,
  context: BuildContext,
  accepts?: (resource: string) => boolean,
): void {
  const declared = declaredTypes(instance);
  const types = NOTIFICATION_TYPES.filter((type) => Array.isArray(declared) && declared.includes(type));
  if (!Array.isArray(declared) || types.length < declared.length || !methodOf(instance, 'onNotification')) {
    const needs = `the method onNotification, and "static notifications" with some of ${NOTIFICATION_TYPES.join(', ')}`;
    throw new ConfigError('start-failed', `As a listener, ${javaClassName(instance)} needs ${needs}`);
  }
  context.runtime.notifications.listen(instance, {
    types,
    accepts,
    hear: (notice, type) => callUser(instance, 'onNotification', notificationOf(notice, type, context)),
  });
}

/** Puts a shared object to the uses that Mule finds by its type: conversions, an evaluator, a listener. */
export async function discover(instance: object, context: BuildContext): Promise<void> {
  addEvaluator(instance, context);
  if (declaredTypes(instance) !== undefined && methodOf(instance, 'onNotification'))
    addListener(instance, context);
  await addConverters(instance, context);
}
