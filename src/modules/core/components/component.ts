import { Message } from '../../../payload/message.js';
import {
  andThen,
  attempt,
  type Event,
  JavaException,
  javaClass,
  type MaybePromise,
  processor,
} from '../../../sdk/index.js';
import { findEntryPoint, methodOf } from './entry-point.js';

/** As with a `void` method on Mule, returning nothing leaves the payload as it is. */
function applyResult(result: unknown, event: Event): void {
  if (result instanceof Message) event.message = result;
  else if (result !== undefined) event.message.setPayload(result);
}

export const component = processor('component', {
  doc: "Calls one of the application's own classes. `onCall` is given the event; otherwise the only public method is given the payload. The result becomes the payload.",
  attributes: { class: javaClass('The class. One instance takes all the messages.').required() },
  build({ class: type }, context) {
    let instance: object | undefined;
    let entryPoint = '';
    const invoke = (name: string, ...parameters: unknown[]): MaybePromise<unknown> =>
      instance && methodOf(instance, name)?.apply(instance, parameters);
    const notify = async (phase: string): Promise<void> => {
      await invoke(phase);
    };
    context.manage({
      reach: 'internal',
      async prepare() {
        instance = new (type.load())();
        entryPoint = findEntryPoint(instance, type.name);
        await notify('initialise');
      },
      start: () => notify('start'),
      stop: () => notify('stop'),
      dispose: () => notify('dispose'),
    });
    const failed = (cause: unknown): never => {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new JavaException(
        'org.mule.component.ComponentException',
        `${reason} (in the component ${type.name})`,
        { cause },
      );
    };
    return (event) =>
      andThen(
        attempt(() => invoke(entryPoint, entryPoint === 'onCall' ? event : event.message.payload), failed),
        (result) => applyResult(result, event),
      );
  },
});
