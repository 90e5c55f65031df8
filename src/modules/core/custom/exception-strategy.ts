import { announceFailure, logFailure } from '../../../engine/exception-strategy.js';
import {
  type AttributeValues,
  callUser,
  type Element,
  type Failure,
  JavaException,
  muleEvent,
  takeResult,
} from '../../../sdk/index.js';
import type { MessagingException } from '../../../sdk/ported/api.js';
import { defaultStrategy } from '../errors/default.js';
import { type STRATEGY_ATTRIBUTES, strategyLog } from '../errors/handling.js';
import { extending } from './extension.js';

class FailureView extends JavaException implements MessagingException {
  isHandled = false;

  constructor({ javaClassName, message, cause, errorType }: Failure) {
    super(javaClassName, message, { cause, errorType });
  }

  setHandled(handled: boolean): void {
    this.isHandled = handled;
  }
}

export const customStrategy: Element = extending(defaultStrategy, 'custom-exception-strategy', {
  doc: 'Calls `handleException(exception, event)`. Unless that calls `exception.setHandled(true)`, it then does what the default strategy does.',
  methods: ['handleException'],
  extend: (standard, get, context, config) => ({
    accepts: standard.accepts,
    async handle(failure, event) {
      const { logException, enableNotifications } = config as AttributeValues<typeof STRATEGY_ATTRIBUTES>;
      logFailure(failure, strategyLog(context, 'Default'), await logException(event));
      announceFailure(failure, enableNotifications);
      const exception = new FailureView(failure);
      takeResult(await callUser(get(), 'handleException', exception, muleEvent(event, context)), event);
      if (!exception.isHandled) return standard.handle(failure, event);
      event.message.exception = undefined;
      return undefined;
    },
  }),
});
