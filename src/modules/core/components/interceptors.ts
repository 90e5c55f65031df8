import { ACTIONS } from '../../../engine/notifications.js';
import {
  andThen,
  type BuildContext,
  child,
  type Element,
  element,
  ensuring,
  INTERCEPTOR,
  type Interceptor,
  Kind,
  many,
  type Processor,
  type ProcessorStep,
  reference,
  type Slot,
} from '../../../sdk/index.js';

const STACK = new Kind<Interceptor>('interceptor stack');

const around = (interceptors: readonly Interceptor[], inner: Processor): Processor =>
  interceptors.reduceRight((next, interceptor) => interceptor.wrap(next), inner);

const stackReference = child('interceptor-stack', {
  doc: 'Applies a global stack of interceptors.',
  attributes: { ref: reference(STACK, 'Its name.').required() },
  build: ({ ref }) => ref,
});

/** Spread this into the children of a component. */
export const INTERCEPTORS: { readonly interceptors: Slot<Interceptor[]> } = {
  interceptors: many(INTERCEPTOR, stackReference),
};

/** The first interceptor is the outermost. */
export function intercepted(
  work: Processor,
  interceptors: readonly Interceptor[],
  { origin, runtime }: BuildContext,
): ProcessorStep {
  const { notifications } = runtime;
  const announced: Processor = (event) =>
    notifications.isHeard
      ? notifications.around([ACTIONS.componentBegun, ACTIONS.componentEnded], work, event, origin)
      : work(event);
  return { action: around(interceptors, announced), origin };
}

export const interceptorElements: Element[] = [
  element('interceptor-stack', STACK, {
    doc: 'A list of interceptors that components can share.',
    global: 'named',
    topLevelOnly: true,
    children: { interceptors: many(INTERCEPTOR) },
    build: ({ interceptors }) => ({ wrap: (next) => around(interceptors, next) }),
  }),
  element('timer-interceptor', INTERCEPTOR, {
    doc: 'Logs, at INFO, how long the component or the rest of the flow took.',
    build(_config, { runtime }) {
      const log = runtime.logs.logger('org.mule.interceptor.TimerInterceptor');
      return {
        isTransparent: true,
        wrap: (next) => (event) => {
          const { flow, message } = event;
          const start = Date.now();
          return andThen(next(event), (outcome) => {
            log.info(`${flow.name} took ${Date.now() - start}ms to process event [${message.id}]`);
            return outcome;
          });
        },
      };
    },
  }),
  element('logging-interceptor', INTERCEPTOR, {
    doc: 'Logs, at DEBUG, the start and the end of the component or the rest of the flow.',
    build(_config, { runtime }) {
      const log = runtime.logs.logger('org.mule.interceptor.LoggingInterceptor');
      return {
        isTransparent: true,
        wrap: (next) => (event) => {
          const { name } = event.flow;
          log.debug(`Started event processing for ${name}`);
          return ensuring(
            () => next(event),
            () => log.debug(`Finished event processing for ${name}`),
          );
        },
      };
    },
  }),
];
