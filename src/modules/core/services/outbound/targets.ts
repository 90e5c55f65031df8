import { maskExpressions } from '../../../../sdk/endpoint-address.js';
import { type BuiltOutbound, buildOutbound } from '../../../../sdk/endpoint-builder.js';
import { type EndpointDefinition, withSettings } from '../../../../sdk/endpoint-definition.js';
import { type BuildContext, type Event, type MaybePromise, mapInOrder } from '../../../../sdk/index.js';
import { type Route, routeOf } from '../../routers/route.js';

/** An endpoint of a router. */
export interface Target extends Route {
  readonly definition: EndpointDefinition;
}

const TEMPLATE = /\[([\w.-]+)\]/g;

/** As an expression, a property stays text in the part of the address where it stands. */
function templatesAsExpressions(text: string, { variables }: EndpointDefinition): string {
  const masked = maskExpressions(text);
  return text.replace(TEMPLATE, (whole, name: string, offset: number) =>
    masked[offset] === '[' ? (variables.get(name) ?? `#[header:OUTBOUND:${name}]`) : whole,
  );
}

function withTemplates(endpoint: BuiltOutbound, context: BuildContext): MaybePromise<BuiltOutbound> {
  const { definition, origin } = endpoint;
  const changes = ['host', 'port', 'path'].flatMap((name) => {
    const written = definition.texts.get(name) ?? '';
    const rewritten = templatesAsExpressions(written, definition);
    return rewritten === written ? [] : [[name, rewritten] as const];
  });
  if (changes.length === 0) return endpoint;
  return buildOutbound(withSettings(definition, Object.fromEntries(changes)), { ...context, origin });
}

export async function targetsOf(
  {
    endpoints,
    useTemplates = true,
  }: { readonly endpoints: readonly BuiltOutbound[]; readonly useTemplates?: boolean },
  context: BuildContext,
): Promise<Target[]> {
  return mapInOrder(endpoints, async (endpoint) => ({
    ...routeOf(useTemplates ? await withTemplates(endpoint, context) : endpoint),
    definition: endpoint.definition,
  }));
}

/** Whether the endpoint's own filters take the message. */
export async function takes({ definition }: Target, event: Event): Promise<boolean> {
  for (const { filter } of definition.requestSteps) if (filter && !(await filter(event))) return false;
  return true;
}
