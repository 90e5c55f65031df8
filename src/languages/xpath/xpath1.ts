import { ConfigError } from '../../base/config-error.js';
import { didYouMean } from '../../base/suggest.js';
import { NamedNode, XML_NAMESPACE, type XmlNode } from '../../payload/xml/index.js';
import { AXES, inDocumentOrder, isReverseAxis } from './axes.js';
import { CORE_FUNCTIONS, type Focus } from './core-functions.js';
import { type Namespaces, undeclaredPrefix } from './namespaces.js';
import { malformedXPath, type NodeTest, type Path, parseXPath1, type Step, type Syntax } from './syntax.js';
import { asBoolean, asNodes, asNumber, fromJava, type Value, type Variables } from './values.js';

/*
 * XPath 1.0, compiled to closures. It runs on the payload's own tree, so that it can take variables and give nodes
 * that a flow may change.
 */

export type XPath1 = (node: XmlNode, variables: Variables) => Value;
type Run = (focus: Focus) => Value;
type Select = (nodes: XmlNode[], variables: Variables) => XmlNode[];
type Atom = string | number | boolean;

export interface XPath1Options {
  readonly namespaces: Namespaces;
  /** A prefix that is not declared matches the same prefix in the document. Otherwise it is a fault. */
  readonly takesDocumentPrefixes?: boolean;
}

const NODE_TYPES: Readonly<Record<string, number>> = { text: 3, 'processing-instruction': 7, comment: 8 };

function isEqual(left: Atom, right: Atom): boolean {
  if (typeof left === 'boolean' || typeof right === 'boolean') return asBoolean(left) === asBoolean(right);
  return typeof left === typeof right ? left === right : asNumber(left) === asNumber(right);
}

/** Nodes compare by their texts, and it is enough that one pair holds. */
function comparing(holds: (left: Atom, right: Atom) => boolean): (left: Value, right: Value) => boolean {
  const atoms = (value: Value, other: Value): Atom[] => {
    if (!Array.isArray(value)) return [value];
    return typeof other === 'boolean' ? [value.length > 0] : value.map((node) => node.textContent);
  };
  return (left, right) => {
    const others = atoms(right, left);
    return atoms(left, right).some((atom) => others.some((other) => holds(atom, other)));
  };
}

const OPERATIONS: Readonly<Record<string, (left: Value, right: Value) => Value>> = {
  '=': comparing(isEqual),
  '!=': comparing((left, right) => !isEqual(left, right)),
  '<': comparing((left, right) => asNumber(left) < asNumber(right)),
  '<=': comparing((left, right) => asNumber(left) <= asNumber(right)),
  '>': comparing((left, right) => asNumber(left) > asNumber(right)),
  '>=': comparing((left, right) => asNumber(left) >= asNumber(right)),
  '+': (left, right) => asNumber(left) + asNumber(right),
  '-': (left, right) => asNumber(left) - asNumber(right),
  '*': (left, right) => asNumber(left) * asNumber(right),
  div: (left, right) => asNumber(left) / asNumber(right),
  mod: (left, right) => asNumber(left) % asNumber(right),
  '|': (left, right) => inDocumentOrder([...asNodes(left), ...asNodes(right)]),
};

export function compileNodeTest(
  { kind, prefix, name, offset }: NodeTest,
  axis: string,
  { namespaces, takesDocumentPrefixes }: XPath1Options,
): (node: XmlNode) => boolean {
  if (kind === 'node') return () => true;
  if (kind !== 'name')
    return (node) => node.nodeType === NODE_TYPES[kind] && (!name || node.nodeName === name);
  const nodeType = axis === 'attribute' ? 2 : 1;
  const hasName = (node: XmlNode): node is NamedNode =>
    node instanceof NamedNode && (node.localName === name || name === '*') && node.nodeType === nodeType;
  if (prefix === '*') return hasName;
  const declared = prefix === 'xml' ? XML_NAMESPACE : namespaces.get(prefix ?? '');
  const namespace = prefix === undefined ? null : declared;
  if (namespace !== undefined) return (node) => hasName(node) && node.namespaceURI === namespace;
  if (takesDocumentPrefixes) return (node) => hasName(node) && node.prefix === prefix;
  throw undeclaredPrefix(prefix ?? '', offset);
}

function compilePredicates(predicates: readonly Syntax[], options: XPath1Options): Select {
  const tests = predicates.map((predicate) => compile(predicate, options));
  return (candidates, variables) => {
    let nodes = candidates;
    for (const test of tests) {
      const size = nodes.length;
      nodes = nodes.filter((node, index) => {
        const value = test({ node, position: index + 1, size, variables });
        return typeof value === 'number' ? value === index + 1 : asBoolean(value);
      });
    }
    return nodes;
  };
}

/** `areDisjoint` says that none of the nodes that the step starts from lies within another. */
function compileStep({ axis, test, predicates }: Step, areDisjoint: boolean, options: XPath1Options): Select {
  const walk = AXES.get(axis);
  if (!walk)
    throw malformedXPath(`the axis "${axis}" is not supported`, Math.max(0, test.offset - axis.length - 2));
  const matches = compileNodeTest(test, axis, options);
  const narrow = compilePredicates(predicates, options);
  const isReverse = isReverseAxis(axis);
  const keepsOrder = /^(self|attribute)$/.test(axis) || (areDisjoint && /^(child|descendant)/.test(axis));
  return (starts, variables) => {
    const selected: XmlNode[] = [];
    for (const start of starts) {
      const candidates: XmlNode[] = [];
      walk(start, (node) => matches(node) && candidates.push(node));
      const found = narrow(candidates, variables);
      for (const node of isReverse ? found.reverse() : found) selected.push(node);
    }
    return keepsOrder || starts.length < 2 ? selected : inDocumentOrder(selected);
  };
}

/** `//name` is one walk over the descendants, unless a predicate counts positions among siblings. */
function shortened(steps: readonly Step[]): Step[] {
  const result: Step[] = [];
  for (const step of steps) {
    const last = result.at(-1);
    const followsAll =
      last?.axis === 'descendant-or-self' && last.test.kind === 'node' && !last.predicates[0];
    if (followsAll && step.axis === 'child' && step.predicates.length === 0) {
      result.splice(-1, 1, { ...step, axis: 'descendant' });
    } else {
      result.push(step);
    }
  }
  return result;
}

function compilePath({ start, steps }: Path, options: XPath1Options): Run {
  const first = typeof start === 'string' ? undefined : compile(start, options);
  let areDisjoint = first === undefined;
  const selects = shortened(steps).map((step) => {
    const select = compileStep(step, areDisjoint, options);
    areDisjoint &&= /^(child|self|attribute)$/.test(step.axis);
    return select;
  });
  return (focus) => {
    let nodes = first ? asNodes(first(focus)) : [start === 'root' ? focus.node.root : focus.node];
    for (const select of selects) nodes = select(nodes, focus.variables);
    return nodes;
  };
}

function compileCall({ name, parameters, offset }: Syntax & { type: 'call' }, options: XPath1Options): Run {
  // Applications write the prefix of later versions here too, and it works on Mule.
  const known = CORE_FUNCTIONS.get(name.replace(/^fn:/, ''));
  if (!known) {
    const suggestion =
      didYouMean(name, [...CORE_FUNCTIONS.keys()]) ?? 'xpath3() has the functions of later versions.';
    throw new ConfigError('invalid-expression', `XPath 1.0 has no function ${name}()`, {
      offset,
      suggestion,
    });
  }
  if (parameters.length < known.min || parameters.length > known.max) {
    throw malformedXPath(`${name}() cannot take ${parameters.length} arguments`, offset);
  }
  const runs = parameters.map((parameter) => compile(parameter, options));
  return (focus) =>
    known.call(
      runs.map((run) => run(focus)),
      focus,
    );
}

function compile(syntax: Syntax, options: XPath1Options): Run {
  switch (syntax.type) {
    case 'literal':
      return () => syntax.value;
    case 'variable':
      return ({ variables }) => fromJava(variables.get(syntax.name));
    case 'path':
      return compilePath(syntax, options);
    case 'call':
      return compileCall(syntax, options);
    case 'filter': {
      const base = compile(syntax.base, options);
      const narrow = compilePredicates(syntax.predicates, options);
      return (focus) => narrow(asNodes(base(focus)), focus.variables);
    }
    case 'operation': {
      const [left, right] = [compile(syntax.left, options), compile(syntax.right, options)];
      const operation = OPERATIONS[syntax.operator];
      if (operation) return (focus) => operation(left(focus), right(focus));
      if (syntax.operator === 'and') return (focus) => asBoolean(left(focus)) && asBoolean(right(focus));
      return (focus) => asBoolean(left(focus)) || asBoolean(right(focus));
    }
  }
}

/** A fault is a `ConfigError` with its offset. */
export function compileXPath1(source: string, options: XPath1Options): XPath1 {
  const run = compile(parseXPath1(source), options);
  return (node, variables) => run({ node, position: 1, size: 1, variables });
}
