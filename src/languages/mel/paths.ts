import { andThen } from '../../base/maybe-promise.js';
import type { PropertyMap } from '../../base/property-map.js';
import { stringOf } from '../../base/values.js';
import type { LanguageEvent } from '../context.js';
import { type Converters, convertersOf } from '../converters.js';
import { classNotFound } from '../jdk/errors.js';
import { JavaClass, ownEntry } from '../jdk/java-class.js';
import { callMethod, findMethod, getIndex, getProperty, setIndex, setProperty } from '../jdk/members.js';
import { PortedClass } from '../jdk/ported-class.js';
import { after, afterBoth, type Code, type Frame } from './frame.js';
import { isContextName, nameAssigner, variableOf } from './names.js';
import { OPERATORS } from './operators.js';
import { compileAll, type Scope } from './scope.js';
import { warnOfMissingClass } from './settings.js';
import type { Link, Node, NodeOf } from './syntax.js';

type Step = (target: unknown, frame: Frame) => unknown;

/** Code for the start of a path, and how many of the path's links it covers. */
type Start = readonly [code: Code, links: number];

const PROPERTY_MAPS: Readonly<Record<string, (event: LanguageEvent) => PropertyMap>> = {
  flowVars: (event) => event.variables,
  sessionVars: (event) => event.session,
  'message.inboundProperties': (event) => event.message.inbound,
  'message.outboundProperties': (event) => event.message.outbound,
};

const nameOf = (link: Link | undefined): string | undefined =>
  link?.kind === 'property' ? link.name : undefined;

function payloadAs(type: unknown, event: LanguageEvent, converters: Converters): unknown {
  const { message, encoding } = event;
  if (message.payload === null || !(type instanceof JavaClass) || !converters.hasAdded(type.name)) {
    return callMethod(message, 'payloadAs', [type, encoding]);
  }
  return converters.to(type.name).then((convert) => convert(message.payload, encoding, event));
}

/** The common paths go straight to the event. */
function contextStart(name: string, links: readonly Link[], scope: Scope): Start | undefined {
  const [first] = links;
  if (name === 'message' && nameOf(first) === 'payload') return [({ event }) => event.message.payload, 1];
  if (name === 'message' && first?.kind === 'method' && first.name === 'payloadAs' && first.parameters[0]) {
    const converters = convertersOf(scope.environment);
    return [
      after(scope.compile(first.parameters[0]), (type, { event }) => payloadAs(type, event, converters)),
      1,
    ];
  }
  const count = name === 'message' ? 2 : 1;
  const mapOf = ownEntry(PROPERTY_MAPS, name === 'message' ? `message.${nameOf(first)}` : name);
  const link = links[count - 1];
  if (!mapOf || !link || link.kind === 'method') return undefined;
  if (link.kind === 'index' && link.key.kind !== 'literal') {
    return [
      after(scope.compile(link.key), (key, { event }) => mapOf(event).get(stringOf(key)) ?? null),
      count,
    ];
  }
  const key = link.kind === 'property' ? link.name : stringOf(link.key.kind === 'literal' && link.key.value);
  return link.kind === 'property' && key === 'empty'
    ? undefined
    : [({ event }) => mapOf(event).get(key) ?? null, count];
}

function warnOfMissingMember(type: JavaClass, link: Link | undefined, { environment }: Scope): void {
  if (link?.kind !== 'method' || type instanceof PortedClass || findMethod(type, link.name)) return;
  environment.warn(
    'java-class',
    `${type.name}.${link.name}() is not available, so a message that reaches it fails`,
    { offset: link.offset },
  );
}

/** A path such as `java.util.UUID.randomUUID()` starts with the name of a class. */
function classStart(head: NodeOf<'name'>, links: readonly Link[], scope: Scope): Start | undefined {
  const parts = [head.name];
  let type = scope.classes.find(head.name);
  for (const link of links) {
    const nested = link.kind === 'property' ? scope.classes.find([...parts, link.name].join('.')) : undefined;
    if (link.kind !== 'property' || (type && !nested)) break;
    parts.push(link.name);
    type = nested;
    if (!type && /^\p{Lu}/u.test(link.name)) return missingClassStart(head, parts, scope);
  }
  if (!type) return undefined;
  warnOfMissingMember(type, links[parts.length - 1], scope);
  return parts.length > 1 ? [() => type, parts.length - 1] : undefined;
}

/** What looks like the name of a class may still be a path into a variable. */
function missingClassStart(head: NodeOf<'name'>, parts: readonly string[], scope: Scope): Start | undefined {
  if (
    parts.length < 3 ||
    !/^(?:javax?|com|org|net|edu|sun|io|[a-z]{2})$/.test(head.name) ||
    head.name === 'id'
  )
    return undefined;
  warnOfMissingClass(scope.environment, parts.join('.'), { offset: head.offset });
  const code: Code = (frame) => {
    const value = variableOf(frame, head.name, scope);
    if (value === undefined) throw classNotFound(parts.join('.'));
    return value;
  };
  return [code, 0];
}

function compileStep(link: Link, scope: Scope): Step {
  if (link.kind === 'property') return (target) => getProperty(target, link.name);
  if (link.kind === 'index') {
    const key = scope.compile(link.key);
    return (target, frame) => andThen(key(frame), (value) => getIndex(target, value));
  }
  const parameters = compileAll(link.parameters, scope);
  return (target, frame) =>
    andThen(parameters(frame), (values) => callMethod(target, link.name, values as unknown[]));
}

function startOf(head: Node, links: readonly Link[], scope: Scope): Start | undefined {
  if (head.kind !== 'name' || scope.declared.has(head.name)) return undefined;
  return isContextName(head.name, scope)
    ? contextStart(head.name, links, scope)
    : classStart(head, links, scope);
}

export function compilePath({ head, links }: NodeOf<'path'>, scope: Scope): Code {
  const [start, covered] = startOf(head, links, scope) ?? [scope.compile(head), 0];
  if (covered === links.length) return start;
  const steps = links.slice(covered).map((link) => compileStep(link, scope));
  const stopsAtNull = links
    .map((link, index) => link.isNullSafe || links[index - 1]?.isNullSafe)
    .slice(covered);
  const follow = (from: unknown, frame: Frame, first = 0): unknown => {
    let value = from;
    for (let index = first; index < steps.length; index++) {
      if (value == null && stopsAtNull[index]) return null;
      value = steps[index]?.(value, frame);
      if (value instanceof Promise) return value.then((settled) => follow(settled, frame, index + 1));
    }
    return value;
  };
  return after(start, follow);
}

/** A place that can be assigned. Its owner and key are evaluated once, even for `+=`. */
interface Place {
  readonly owner: Code;
  readonly key: Code;
  read(owner: unknown, key: unknown, frame: Frame): unknown;
  write(owner: unknown, key: unknown, value: unknown, frame: Frame): unknown;
}

const nothing: Code = () => null;

function compilePlace(target: Node, scope: Scope): Place {
  const last = target.kind === 'path' ? target.links.at(-1) : undefined;
  if (target.kind !== 'path' || !last) {
    const [read, write] = [
      scope.compile(target),
      nameAssigner(target.kind === 'name' ? target.name : '', scope),
    ];
    return {
      owner: nothing,
      key: nothing,
      read: (_owner, _key, frame) => read(frame),
      write: (_owner, _key, value, frame) => write(frame, value),
    };
  }
  const owner = compilePath({ ...target, links: target.links.slice(0, -1) }, scope);
  if (last.kind === 'index') return { owner, key: scope.compile(last.key), read: getIndex, write: setIndex };
  return {
    owner,
    key: nothing,
    read: (object) => getProperty(object, last.name),
    write: (object, _key, value) => setProperty(object, last.name, value),
  };
}

export function compileAssignment(
  { target, value, operator, givesPrevious }: NodeOf<'assignment'>,
  scope: Scope,
): Code {
  const place = compilePlace(target, scope);
  const operand = scope.compile(value);
  const combine = operator === undefined ? undefined : OPERATORS[operator];
  return afterBoth(place.owner, place.key, (owner, key, frame) =>
    andThen(combine && place.read(owner, key, frame), (previous) =>
      andThen(operand(frame), (given) => {
        const result = combine ? combine(previous, given) : given;
        return andThen(place.write(owner, key, result, frame), () => (givesPrevious ? previous : result));
      }),
    ),
  );
}
