import type { FunctionProvider, ObjectProvider } from './provided.js';

/* The names that every expression knows beyond the message. Each loads when an expression first uses it. */

export const PROVIDED_FUNCTIONS: Readonly<Record<string, () => Promise<FunctionProvider>>> = {
  dateTime: async () => (await import('./functions.js')).dateTime,
  regex: async () => (await import('./functions.js')).regex,
  wildcard: async () => (await import('./functions.js')).wildcard,
  xpath: async () => (await import('../xpath/functions.js')).xpath,
  xpath3: async () => (await import('../xpath/functions.js')).xpath3,
};

export const PROVIDED_OBJECTS: Readonly<Record<string, () => Promise<ObjectProvider>>> = {
  _muleContext: async () => (await import('../scripts/context-objects.js')).muleContext,
  _muleEvent: async () => {
    const { EventObject } = await import('../jdk/library/events.js');
    return () => (event) => new EventObject(event);
  },
  app: async () => (await import('./host-objects.js')).app,
  mule: async () => (await import('./host-objects.js')).mule,
  server: async () => (await import('./host-objects.js')).server,
  validator: async () => (await import('./validator.js')).validator,
};
