import { Flow } from '../../../../engine/flow.js';
import {
  type Attributes,
  type AttributeValues,
  afterwards,
  type BuildContext,
  boolean,
  ConfigError,
  defaultLimits,
  type Element,
  EXCEPTION_STRATEGY,
  element,
  JavaException,
  Kind,
  nameStateWithin,
  oneOf,
  optional,
  type PlacedSource,
  PROCESSOR,
  reference,
  references,
  type Slots,
  type SlotValues,
  type Step,
} from '../../../../sdk/index.js';
import { attachSource, defaultExceptionStrategy } from '../../flows/flow.js';

interface Pattern {
  readonly type: string;
  /** What it and its parents say, for its children. */
  readonly given: Readonly<Record<string, unknown>>;
  /** An abstract pattern has none. */
  readonly flow?: Flow;
}

const PATTERN: Kind<Pattern> = new Kind<Pattern>('pattern').alsoServesAs(PROCESSOR, ({ flow }, origin) => ({
  origin,
  action(event) {
    if (flow) return flow.call(event);
    throw new JavaException('org.mule.api.MuleRuntimeException', 'An abstract pattern takes no messages');
  },
}));

const ATTRIBUTES = {
  abstract: boolean('It only serves as a parent, and may be incomplete.').default(false),
  parent: reference(PATTERN, 'A pattern of the same type, to take everything from that is not given here.'),
  initialState: oneOf(
    ['started', 'stopped'],
    'A stopped pattern takes no messages. The default is `started`.',
  ),
} satisfies Attributes;

const CHILDREN = { exceptionStrategy: optional(EXCEPTION_STRATEGY) };

type CommonConfig = AttributeValues<typeof ATTRIBUTES> & SlotValues<typeof CHILDREN>;

export const TRANSFORMER_REFS = {
  'transformer-refs': references(PROCESSOR, 'Global transformers to apply to the message, in order.'),
  'responseTransformer-refs': references(
    PROCESSOR,
    'Global transformers to apply to the response, in order.',
  ),
} satisfies Attributes;

export function transformerSteps(
  config: AttributeValues<typeof TRANSFORMER_REFS>,
  { origin }: BuildContext,
): Step[] {
  const response = config['responseTransformer-refs'];
  return [
    ...(config['transformer-refs'] ?? []),
    ...(response ? [{ action: afterwards(response), origin }] : []),
  ];
}

/** Its attributes have no defaults and are not required, since a parent or a child may give them. */
export interface PatternSpec<A extends Attributes, S extends Slots> {
  readonly doc: string;
  readonly attributes: A;
  readonly children: S;
  /** Lists of attributes and children that say one thing in different ways. One of each is needed. */
  readonly alternatives: readonly (readonly (keyof (A & S) & string)[])[];
  compose(
    config: AttributeValues<A> & SlotValues<S>,
    context: BuildContext,
  ): Promise<{ readonly source: PlacedSource; readonly steps: readonly Step[] }>;
}

function inherit(
  own: Pattern['given'],
  parent: Pattern['given'],
  alternatives: readonly (readonly string[])[],
): Pattern['given'] {
  const given = { ...parent };
  for (const ways of alternatives) {
    const used = ways.filter((way) => own[way] !== undefined);
    if (used.length > 1)
      throw new ConfigError('invalid-value', `Only one of these may be given: ${used.join(', ')}`);
    if (used.length > 0) for (const way of ways) given[way] = undefined;
  }
  for (const [name, value] of Object.entries(own)) if (value !== undefined) given[name] = value;
  return given;
}

/** An endpoint that is written inside a parent exists once, so only one heir can receive from it. */
function claim(source: PlacedSource, context: BuildContext): void {
  const claimed = context.shared(claim, () => new Set<PlacedSource>());
  if (claimed.has(source))
    throw new ConfigError('duplicate-name', 'Another pattern already receives from the inherited endpoint');
  claimed.add(source);
}

/** A flow of a fixed shape, with inheritance. */
export function pattern<A extends Attributes, S extends Slots>(
  type: string,
  spec: PatternSpec<A, S>,
): Element {
  return element(type, PATTERN, {
    doc: spec.doc,
    global: 'named',
    topLevelOnly: true,
    attributes: { ...ATTRIBUTES, ...spec.attributes } as typeof ATTRIBUTES,
    children: { ...spec.children, ...CHILDREN } as typeof CHILDREN,
    async build(own, context) {
      const { parent } = own;
      nameStateWithin(context);
      if (parent && parent.type !== type) {
        throw new ConfigError('unknown-reference', `The parent is a ${parent.type}, and no ${type}`, {
          attribute: 'parent',
        });
      }
      const given = inherit(own, parent?.given ?? {}, spec.alternatives);
      if (own.abstract) return { type, given };
      for (const ways of spec.alternatives) {
        if (ways.some((way) => given[way] !== undefined)) continue;
        throw new ConfigError('missing-attribute', `<${context.origin.element}> needs ${ways.join(' or ')}`);
      }
      const config = given as CommonConfig & AttributeValues<A> & SlotValues<S>;
      const { source, steps } = await spec.compose(config, context);
      const flow = new Flow(context.runtime, {
        name: context.name,
        steps,
        started: config.initialState !== 'stopped',
        processing: { mode: 'default', ...defaultLimits(context) },
        exceptionStrategy: config.exceptionStrategy ?? (await defaultExceptionStrategy(context)),
      });
      claim(source, context);
      if (flow.started) attachSource(flow, source, context);
      return { type, given, flow };
    },
  });
}
