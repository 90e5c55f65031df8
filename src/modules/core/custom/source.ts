import { Message } from '../../../payload/message.js';
import {
  type BuildContext,
  callLifecycle,
  callUser,
  deploying,
  type Element,
  type Intake,
  instantiate,
  JavaException,
  MessageView,
  muleContextOf,
  PROPERTIES,
  requireMethod,
  runOwnMessage,
  source,
  stateName,
} from '../../../sdk/index.js';
import type { SourceListener } from '../../../sdk/ported/api.js';
import { CLASS } from './steps.js';

function listenerFor(intakeOf: () => Intake | undefined, context: BuildContext): SourceListener {
  return {
    async process(payload, inboundProperties = {}) {
      const intake = intakeOf();
      if (!intake)
        throw new JavaException('org.mule.api.lifecycle.LifecycleException', 'The source is stopped');
      const message = new Message(payload);
      for (const [name, value] of Object.entries(inboundProperties)) message.inbound.set(name, value);
      const result = await runOwnMessage(message, (event) => intake.request(event), context);
      return result ? new MessageView(result) : null;
    },
  };
}

export const customSource: Element = source('custom-source', {
  doc: "The application's own source. It is given `setListener(listener)`, and calls `listener.process(payload)` between its `start` and `stop`.",
  attributes: CLASS,
  children: PROPERTIES,
  build({ class: type, properties }, context) {
    let instance: object | undefined;
    let running: Intake | undefined;
    muleContextOf(context);
    context.manage({ dispose: () => callLifecycle(instance, 'dispose', 'destroy') });
    return {
      get reach() {
        return { exclusive: `source:${context.environment.appName}:${stateName(context)}` };
      },
      prepare: () =>
        deploying(async () => {
          instance = await instantiate(type, properties, context);
          requireMethod(instance, ['setListener']);
          await callUser(
            instance,
            'setListener',
            listenerFor(() => running, context),
          );
        }),
      start(intake) {
        running = intake;
        return callLifecycle(instance, 'start');
      },
      async stop() {
        try {
          await callLifecycle(instance, 'stop');
        } finally {
          running = undefined;
        }
      },
    };
  },
});
