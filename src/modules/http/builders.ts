import { asMap, javaClassName, stringOf } from '../../base/values.js';
import type { Evaluate } from '../../languages/context.js';
import {
  type Accepted,
  andThen,
  bareExpression,
  ConfigError,
  child,
  type Element,
  type Expression,
  expression,
  JavaException,
  Kind,
  mapInOrder,
  reference,
} from '../../sdk/index.js';
import { type Pair, pairsOf } from './protocol/forms.js';
import { isToken } from './protocol/headers.js';

type Place = 'header' | 'query-param' | 'uri-param';

/** What one child of a request or response builder adds. */
export interface Parameter {
  readonly place: Place;
  readonly pairs: Evaluate<readonly Pair[]>;
}

export const BUILDER: Kind<Parameter[]> = new Kind('request or response builder');

/** Evaluates the parameters of one place, in their order. */
export function pairsAt(place: Place, parameters: readonly Parameter[]): Parameter['pairs'] {
  const wanted = parameters.filter((parameter) => parameter.place === place);
  if (wanted.length === 0) return () => [];
  return (event) =>
    andThen(
      mapInOrder(wanted, ({ pairs }) => pairs(event)),
      (lists) => lists.flat(),
    );
}

export function headerName(name: Expression): Expression {
  if (name.constant === undefined || isToken(name.constant)) return name;
  throw new ConfigError('invalid-value', `"${name.constant}" cannot be the name of a header`);
}

function single(place: Place, name: Expression, value: Expression): Parameter[] {
  const pairs: Parameter['pairs'] = (event) =>
    andThen(name(event), (key) => andThen(value(event), (result): Pair[] => [[stringOf(key), result]]));
  return [{ place, pairs }];
}

function fromMap(place: Place, doc: string): Element<Parameter[]> {
  const pairsIn = (result: unknown): Pair[] => {
    const map = result == null ? new Map() : asMap(result);
    if (map) return pairsOf(map);
    const message = `<${place}s> needs a map, but its expression gave a ${javaClassName(result)}`;
    throw new JavaException('java.lang.ClassCastException', message);
  };
  return child(`${place}s`, {
    doc,
    attributes: { expression: bareExpression('Gives a map. A list in it repeats its name.').required() },
    build: ({ expression: map }) => [{ place, pairs: (event) => andThen(map(event), pairsIn) }],
  });
}

function named(place: Place, doc: string): Element<Parameter[]> {
  return child(place, {
    doc,
    attributes: { paramName: expression('The name.').required(), value: expression('The value.').required() },
    build: ({ paramName, value }) => single(place, paramName, value),
  });
}

const builder = child('builder', {
  doc: 'Adds the headers and parameters of a global builder.',
  attributes: { ref: reference(BUILDER, 'The global builder.').required() },
  build: ({ ref }) => ref,
});

const header = child('header', {
  doc: 'Adds a header.',
  attributes: {
    headerName: expression('The name.').required().map(headerName),
    value: expression('The value. Null adds nothing.').required(),
  },
  build: ({ headerName: name, value }) => single('header', name, value),
});

export const HEADER_CHILDREN: Accepted<Parameter[]>[] = [builder, header, fromMap('header', 'Adds headers.')];

export const PARAMETER_CHILDREN: Accepted<Parameter[]>[] = [
  named('query-param', 'Adds a parameter to the query.'),
  fromMap('query-param', 'Adds parameters to the query.'),
  named('uri-param', 'Fills in a `{name}` of the path.'),
  fromMap('uri-param', 'Fills in each `{name}` of the path.'),
];
