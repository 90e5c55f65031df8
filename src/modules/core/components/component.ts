import { Message } from '../../../payload/message.js';
import {
  andThen,
  attempt,
  type BuildContext,
  COMPONENT,
  type Event,
  element,
  JavaException,
  type MaybePromise,
  type Processor,
  text,
} from '../../../sdk/index.js';
import { findEntryPoint, methodOf } from './entry-point.js';
import { INTERCEPTORS, intercepted } from './interceptors.js';
import { SIMPLE_COMPONENTS } from './simple.js';

/** As with a `void` method on Mule, returning nothing leaves the payload as it is. */
function applyResult(result: unknown, event: Event): void {
  if (result instanceof Message) event.message = result;
  else if (result !== undefined) event.message.setPayload(result);
}

/** The component that a class name stands for: one of Mule's simple ones, or a port. */
export function componentOfClass(className: string, context: BuildContext): Processor {
  const simple = SIMPLE_COMPONENTS.get(className.trim());
  if (simple) return simple(context);
  const type = context.classes.require(className.trim());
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
}

export const component = element('component', COMPONENT, {
  doc: "Calls one of the application's own classes.",
  attributes: { class: text('The class.').required().map(componentOfClass) },
  children: INTERCEPTORS,
  build: (config, context) => intercepted(config.class, config.interceptors, context),
});
