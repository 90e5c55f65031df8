import { formatLocation, type Location } from '../../../base/location.js';
import { toBytes, toText } from '../../../payload/conversions.js';
import type { LanguageEvent } from '../../context.js';
import { beanOf, readField } from '../beans.js';
import { type ClassDeclaration, javaClass, type Method, type Methods } from '../java-class.js';
import { toStr } from '../parameters.js';

const EVENT = 'org.mule.DefaultMuleEvent';

/** As much of an event as an expression may see. */
export class EventObject {
  constructor(readonly event: LanguageEvent) {}

  get javaClassName(): string {
    return EVENT;
  }

  toString(): string {
    return `MuleEvent: ${this.event.message.id}`;
  }
}

/** An element or a flow, which prints as its description. */
class Named {
  readonly #description: string;

  constructor(
    readonly javaClassName: string,
    readonly name: string,
    description = name,
  ) {
    this.#description = description;
  }

  toString(): string {
    return this.#description;
  }
}

/** What the engine adds to an error in a flow. */
interface Failure extends Error {
  readonly event: LanguageEvent;
  readonly origin: { readonly element: string; readonly location: Location } | undefined;
}

const isFailure = (error: Error): error is Failure => 'thrown' in error && 'event' in error;

/** An exception of the user's may have a field of the same name, which comes first. */
function ofFailure(field: string, read: (failure: Failure) => unknown): Method<Error> {
  return (error) => readField(beanOf(error) ?? error, field) ?? (isFailure(error) ? read(error) : null);
}

/** Those of Mule's `MessagingException`. */
export const failureMethods: Methods<Error> = {
  getEvent: ofFailure('event', ({ event }) => new EventObject(event)),
  getMuleMessage: ofFailure('muleMessage', ({ event }) => event.message),
  getFailingMessageProcessor: ofFailure('failingMessageProcessor', ({ origin }) => {
    if (!origin) return null;
    const description = `<${origin.element}> (${formatLocation(origin.location)})`;
    return new Named('org.mule.api.processor.MessageProcessor', origin.element, description);
  }),
};

export const classes: ClassDeclaration[] = [
  javaClass<EventObject>({
    name: EVENT,
    supertypes: ['org.mule.api.MuleEvent'],
    methods: {
      getId: ({ event }) => event.message.id,
      getMessage: ({ event }) => event.message,
      getEncoding: ({ event }) => event.encoding,
      getMessageAsString: ({ event }, charset = event.encoding) =>
        toText(event.message.payload, toStr(charset)),
      getMessageAsBytes: ({ event }) => toBytes(event.message.payload, event.encoding),
      getFlowConstruct: ({ event }) => new Named('org.mule.api.construct.FlowConstruct', event.flow.name),
      getFlowVariable: ({ event }, name) => event.variables.get(toStr(name)),
      getFlowVariableNames: ({ event }) => new Set(event.variables.keys()),
      setFlowVariable: ({ event }, name, value) => void event.variables.set(toStr(name), value),
      removeFlowVariable: ({ event }, name) => void event.variables.delete(toStr(name)),
      getSessionVariable: ({ event }, name) => event.session.get(toStr(name)),
      getSessionVariableNames: ({ event }) => new Set(event.session.keys()),
      setSessionVariable: ({ event }, name, value) => void event.session.set(toStr(name), value),
      removeSessionVariable: ({ event }, name) => void event.session.delete(toStr(name)),
    },
  }),
];
