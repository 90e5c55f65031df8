import { ConfigError } from '../../base/config-error.js';
import { andThen, type MaybePromise, mapInOrder } from '../../base/maybe-promise.js';
import { getProperty } from '../jdk/index.js';
import type { Evaluator } from './evaluator.js';

interface PathStep {
  readonly name: string;
  /** Counts from 1, as XPath does. */
  readonly position: number | undefined;
}

function parseStep(text: string): PathStep {
  const [, name, position] = /^([\w$-]+)(?:\[([1-9]\d*)\])?$/.exec(text) ?? [];
  if (name !== undefined) return { name, position: position === undefined ? undefined : Number(position) };
  throw new ConfigError('unsupported-attribute', `"${text}" is not supported yet as a step of a bean path`, {
    suggestion: 'A step is a property with an optional position, such as lines[1].',
  });
}

function childrenOf(parent: unknown, { name, position }: PathStep): MaybePromise<unknown[]> {
  return andThen(getProperty(parent, name), (value) => {
    const items: unknown[] = Array.isArray(value) || value instanceof Set ? Array.from(value) : [value];
    return (position === undefined ? items : [items[position - 1]]).filter((item) => item != null);
  });
}

/** Reads `a.b` or `a/b`. A step through a collection goes through each item, and several results are a list. */
export function beanPath(path: string): (root: unknown) => MaybePromise<unknown> {
  const steps = path.trim().replace(/^\//, '').split(/[./]/).map(parseStep);
  const walk = (nodes: unknown[], index: number): MaybePromise<unknown> => {
    const step = steps[index];
    if (!step) return nodes.length > 1 ? nodes : (nodes[0] ?? null);
    return andThen(
      mapInOrder(nodes, (node) => childrenOf(node, step)),
      (children) => walk(children.flat(), index + 1),
    );
  };
  return (root) => (root == null ? null : walk([root], 0));
}

export const bean: Evaluator = {
  compile(path) {
    const read = beanPath(path);
    return (event) => read(event.message.payload);
  },
};
