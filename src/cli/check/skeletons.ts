/** What the skeleton of a class has, for one way of using it. */
export interface Role {
  /** Each as it is declared, without a body. */
  readonly methods: readonly string[];
  readonly members?: readonly string[];
  readonly isException?: boolean;
}

const role = (...methods: string[]): Role => ({ methods });

export const PLAIN: Role = role();
export const EXCEPTION: Role = { methods: [], isException: true };
export const COMPONENT: Role = role('onCall(event: MuleEvent): unknown');

const TRANSFORMER = role('transformMessage(message: MuleMessage, encoding: string): unknown');
const FILTER = role('accept(message: MuleMessage): boolean');
const PROCESSOR = role('process(event: MuleEvent): MuleEvent | null');
const ROUTER = role('route(event: MuleEvent, routes: MessageProcessor[]): Promise<MuleEvent | null>');
const AGGREGATOR = role('aggregateEvents(events: MuleEvent[]): unknown');
const RESOLVER = role('invoke(component: object, event: MuleEvent): { result: unknown } | null');

/** By the element that names the class, or that refers to its bean. */
export const ROLES: ReadonlyMap<string, Role> = new Map([
  ['component', COMPONENT],
  ['pooled-component', COMPONENT],
  ['singleton-object', COMPONENT],
  ['prototype-object', COMPONENT],
  ['spring-object', COMPONENT],
  ['simple-service', COMPONENT],
  ['custom-transformer', TRANSFORMER],
  ['transformer', TRANSFORMER],
  ['custom-filter', FILTER],
  ['filter', FILTER],
  ['custom-processor', PROCESSOR],
  ['processor', PROCESSOR],
  ['custom-inbound-router', PROCESSOR],
  ['custom-router', ROUTER],
  ['custom-route-resolver', role('resolveRoutes(event: MuleEvent): MessageProcessor[]')],
  ['custom-outbound-router', ROUTER],
  ['custom-aggregator', AGGREGATOR],
  ['custom-correlation-aggregator-router', AGGREGATOR],
  ['custom-async-reply-router', AGGREGATOR],
  ['custom-entry-point-resolver', RESOLVER],
  ['custom-entry-point-resolver-set', RESOLVER],
  [
    'custom-interceptor',
    role('process(event: MuleEvent, next: MessageProcessor): Promise<MuleEvent | null>'),
  ],
  ['custom-splitter', role('splitMessage(event: MuleEvent): unknown[]')],
  ['custom-aggregation-strategy', role('aggregate(context: AggregationContext): unknown')],
  [
    'custom-exception-strategy',
    role('handleException(exception: MessagingException, event: MuleEvent): void'),
  ],
  ['custom-source', role('setListener(listener: SourceListener): void', 'start(): void', 'stop(): void')],
  ['custom-catch-all-strategy', role('doCatchMessage(event: MuleEvent): MuleEvent | null')],
  [
    'custom-forwarding-catch-all-strategy',
    role('doCatchMessage(event: MuleEvent, endpoint: MessageProcessor): Promise<MuleEvent | null>'),
  ],
  ['custom-message-info-mapping', role('getCorrelationId(message: MuleMessage): string')],
  ['custom-validator', role('validate(event: MuleEvent): unknown')],
  ['custom-agent', role('start(): void', 'stop(): void')],
  [
    'notification-listener',
    {
      members: ["static notifications: NotificationType[] = ['EXCEPTION'];"],
      methods: ['onNotification(notification: ServerNotification): void'],
    },
  ],
]);

const API_TYPE =
  /\b(?:Mule(?:Event|Message)|MessageProcessor|MessagingException|AggregationContext|SourceListener|ServerNotification|NotificationType)\b/g;

/** All that the configuration asks of one class. */
export interface Wanted {
  readonly roles: Set<Role>;
  /** The TypeScript type of each property. */
  readonly fields: Map<string, string>;
}

const EXCEPTION_CONSTRUCTOR = `constructor(message: string) {
    // The name of the Java superclass.
    super('java.lang.Exception', message);
  }`;

export function skeletonOf(className: string, { roles, fields }: Wanted): string {
  const simpleName = className.slice(className.lastIndexOf('.') + 1);
  const all = Array.from(roles);
  const isException = all.some((each) => each.isException);
  const nameOf = (method: string): string => method.slice(0, method.indexOf('('));
  const methods = new Map(all.flatMap((each) => each.methods).map((method) => [nameOf(method), method]));
  // With nothing else to fail, an empty object would pass for a port.
  if (methods.size === 0 && !isException) methods.set('constructor', 'constructor()');
  const members = all.flatMap((each) => each.members ?? []);
  const types = new Set([...members, ...methods.values()].join().match(API_TYPE));
  const imports = [
    ...(types.size > 0 ? [`import type { ${Array.from(types).sort().join(', ')} } from 'hinny';\n`] : []),
    ...(isException ? ["import { JavaException } from 'hinny';\n"] : []),
  ];
  const blocks = [
    [...members, ...Array.from(fields, ([name, type]) => `${name}?: ${type};`)].join('\n  '),
    isException ? EXCEPTION_CONSTRUCTOR : '',
    ...Array.from(
      methods,
      ([name, method]) => `${method} {\n    throw new Error('${className}.${name} is not ported yet');\n  }`,
    ),
  ];
  const heading = `export default class ${simpleName}${isException ? ' extends JavaException' : ''} {`;
  const body = blocks.filter(Boolean).map((block) => `  ${block}\n`);
  return `${imports.join('')}${imports.length > 0 ? '\n' : ''}${heading}\n${body.join('\n')}}\n`;
}
