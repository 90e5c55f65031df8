import { javaClassName, stringOf } from '../../../base/values.js';
import { EndpointResolver } from '../../../sdk/endpoint-resolver.js';
import { type BuildContext, JavaException, optional, processor, text } from '../../../sdk/index.js';
import { buildExpression, EVALUATOR_ATTRIBUTES } from '../conditions.js';
import { ENABLE_CORRELATION, MESSAGE_INFO_MAPPING } from './correlation.js';
import { multicast } from './multicast.js';
import { COULD_NOT_ROUTE, continueWith } from './results.js';
import { type Route, routeOf } from './route.js';

/** The addresses or endpoint names in a list, or in a text that parts them by spaces, commas or semicolons. */
export function recipientsIn(value: unknown): string[] {
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, (item) => stringOf(item).trim());
  if (typeof value === 'string') return value.split(/[\s,;]+/).filter(Boolean);
  const found = value == null ? 'null' : `a ${javaClassName(value)}`;
  throw new JavaException(COULD_NOT_ROUTE, `The recipients must be a list or a text, and are ${found}`);
}

/** While loading only. All recipients are resolved before any is sent to, so a bad one stops them all. */
export function recipientRoutes(context: BuildContext): (recipients: readonly string[]) => Promise<Route[]> {
  const endpoints = context.shared(EndpointResolver, () => new EndpointResolver(context));
  return async (recipients) => {
    const routes: Route[] = [];
    for (const recipient of recipients)
      routes.push(routeOf({ ...(await endpoints.resolve(recipient)), origin: context.origin }));
    return routes;
  };
}

export const recipientList = processor('recipient-list', {
  doc: 'Sends the message to each address or global endpoint that an expression names, and goes on with the list of replies.',
  attributes: {
    expression: text(
      'An expression for the recipients: a list, or a text that parts them by commas.',
    ).required(),
    ...EVALUATOR_ATTRIBUTES,
    enableCorrelation: ENABLE_CORRELATION,
  },
  children: { groupIdOf: optional(MESSAGE_INFO_MAPPING) },
  async build({ enableCorrelation, groupIdOf, ...config }, context) {
    const recipients = await buildExpression(config, context);
    const routesTo = recipientRoutes(context);
    return async (event) => {
      const routes = await routesTo(recipientsIn(await recipients(event)));
      continueWith(event, await multicast(event, routes, { correlation: enableCorrelation, groupIdOf }));
    };
  },
});
