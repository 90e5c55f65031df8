import { type Attributes, noEffect, unsupported } from './attribute.js';

/** What Mule gives every connector. */
export const CONNECTOR_ATTRIBUTES = {
  validateConnections: noEffect('Connections are checked as they are used.'),
  dynamicNotification: noEffect("It tunes Mule's notification registry."),
  'dispatcherPoolFactory-ref': unsupported('Dispatchers are not pooled.'),
} satisfies Attributes;
