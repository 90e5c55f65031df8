import type { Logger } from '../../../base/logger.js';
import { isTrue } from '../../../languages/expression.js';
import {
  type Attributes,
  andThen,
  type BuildContext,
  bareExpression,
  boolean,
  type Filter,
} from '../../../sdk/index.js';

/** What all of Mule's exception strategies have. */
export const STRATEGY_ATTRIBUTES = {
  when: bareExpression('Limits the strategy to the errors for which this holds.').map(
    (condition): Filter =>
      (event) =>
        andThen(condition(event), (result) => isTrue(result, false, false)),
  ),
  logException: bareExpression('Whether the error is logged: `true`, `false` or an expression.')
    .default('#[true]')
    .map(
      (wanted): Filter =>
        (event) =>
          andThen(wanted(event), (result) => isTrue(result, true)),
    ),
  enableNotifications: boolean('Whether notification listeners hear of the error.').default(true),
} satisfies Attributes;

export function strategyLog({ environment }: BuildContext, strategy: string): Logger {
  return environment.logger(`org.mule.exception.${strategy}MessagingExceptionStrategy`);
}
