import { wildcardList } from '../../../base/wildcard.js';
import { NOTIFICATION_TYPES, type NotificationType } from '../../../engine/notifications.js';
import {
  addListener,
  BEAN,
  boolean,
  ConfigError,
  child,
  deploying,
  type Element,
  element,
  lateReference,
  many,
  muleContextOf,
  oneOf,
  SETTING,
  text,
  unsupported,
} from '../../../sdk/index.js';

const NEVER_SENT = [
  'MODEL',
  'SERVICE',
  'SECURITY',
  'ASYNC-MESSAGE',
  'MANAGEMENT',
  'CONNECTION',
  'REGISTRY',
  'CUSTOM',
  'TRANSACTION',
  'ROUTING',
] as const;

function typeSwitch(name: string, doc: string, turnsOn: boolean): Element<NotificationType | undefined> {
  const words = [...NOTIFICATION_TYPES, ...NEVER_SENT];
  return child(name, {
    doc,
    attributes: {
      event: oneOf(words, 'The type of notification.'),
      interface: oneOf(words, 'The same as `event`.'),
      'event-class': unsupported('Use `event`.'),
      'interface-class': unsupported('Use `interface`.'),
    },
    build(config) {
      const word = config.event ?? config.interface;
      if (!word) throw new ConfigError('missing-attribute', `<${name}> needs the attribute "event"`);
      const type = NOTIFICATION_TYPES.find((known) => known === word);
      if (type || !turnsOn) return type;
      throw new ConfigError('unsupported-attribute', `${word} notifications are not supported yet`, {
        suggestion: `The supported ones are ${NOTIFICATION_TYPES.join(', ')}.`,
      });
    },
  });
}

const listener = child('notification-listener', {
  doc: "Calls a bean's `onNotification(notification)` for the types in its class's `static notifications`.",
  attributes: {
    ref: lateReference(BEAN, 'The bean.').required(),
    subscription: text('Patterns for the names of the flows that it hears of, separated by commas.'),
  },
  build({ ref, subscription }, context) {
    const accepts = subscription === undefined ? undefined : wildcardList(subscription, false);
    muleContextOf(context);
    context.manage({
      prepare: () => deploying(async () => addListener((await ref()()) as object, context, accepts)),
    });
  },
});

export const notifications: Element = element('notifications', SETTING, {
  doc: 'Says which notifications are sent, and who listens. CONTEXT, EXCEPTION and PIPELINE-MESSAGE are on by default.',
  global: 'anonymous',
  attributes: { dynamic: boolean('Either value will do: a listener hears from the moment it is added.') },
  children: {
    enabled: many(typeSwitch('notification', 'Turns a type of notification on.', true)),
    disabled: many(typeSwitch('disable-notification', 'Turns a type of notification off.', false)),
    listeners: many(listener),
  },
  build({ enabled, disabled }, { runtime }) {
    for (const type of enabled) if (type) runtime.notifications.enabled.add(type);
    for (const type of disabled) if (type) runtime.notifications.enabled.delete(type);
  },
});
