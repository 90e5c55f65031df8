import { ConfigError } from '../../../base/config-error.js';
import { formDecoded, hasBrokenEscape, ParameterMap, unescaped } from './forms.js';

/** Which request paths a route takes. */
export interface PathMatcher {
  /** Two matchers with the same key take the same paths. */
  readonly key: string;
  /** Of two that match, the one whose rank sorts later wins. */
  readonly rank: string;
  /** A path that it matches, and for which nothing can outrank it. */
  readonly exact: string | undefined;
  /** `segments` are decoded. */
  matches(path: string, segments: readonly string[]): boolean;
}

export function withLeadingSlash(path: string): string {
  return path.startsWith('/') ? path : `/${path}`;
}

/** A trailing slash makes no difference. */
function segmentsOf(path: string): string[] {
  return path.replace(/\/$/, '').split('/').slice(1);
}

const isParameter = (segment: string): boolean => segment.startsWith('{') && segment.endsWith('}');

/** A path in which `{name}` or `*` stands for one segment, and a final `*` for any number. */
export class PathPattern implements PathMatcher {
  readonly key: string;
  readonly rank: string;
  readonly exact: string | undefined;
  readonly #written: readonly string[];
  /** Undefined stands for any one segment. */
  readonly #fixed: readonly (string | undefined)[];
  readonly #isOpenEnded: boolean;

  constructor(readonly text: string) {
    this.#written = segmentsOf(text);
    this.#check();
    this.#isOpenEnded = this.#written.at(-1) === '*';
    this.#fixed = this.#written
      .slice(0, this.#isOpenEnded ? -1 : undefined)
      .map((segment) => (segment === '*' || isParameter(segment) ? undefined : formDecoded(segment)));
    const ranks = this.#fixed.map((segment) => (segment === undefined ? '2' : '3'));
    this.rank = ranks.join('') + (this.#isOpenEnded ? '1' : '4');
    this.key = JSON.stringify([this.#fixed, this.#isOpenEnded]);
    const isPlain = !this.#isOpenEnded && this.#fixed.every((segment) => segment && !/[%+]/.test(segment));
    this.exact = isPlain ? `/${this.#fixed.join('/')}` : undefined;
  }

  matches(_path: string, segments: readonly string[]): boolean {
    const { length } = this.#fixed;
    if (this.#isOpenEnded ? segments.length < length : segments.length !== length) return false;
    return this.#fixed.every((segment, index) => segment === undefined || segment === segments[index]);
  }

  /** The values of the `{name}` segments, in a path that matches. */
  parametersOf(path: string): ParameterMap {
    const parameters = new ParameterMap();
    const segments = segmentsOf(path);
    for (const [index, segment] of this.#written.entries()) {
      if (isParameter(segment)) parameters.add(segment.slice(1, -1), formDecoded(segments[index] ?? ''));
    }
    return parameters;
  }

  #check(): void {
    const refuse = (reason: string): never => {
      throw new ConfigError('invalid-value', `The path "${this.text}" ${reason}`, { attribute: 'path' });
    };
    if (hasBrokenEscape(this.text)) refuse('has a "%" that is not followed by two hexadecimal digits');
    for (const [index, segment] of this.#written.entries()) {
      if (!isParameter(segment)) {
        if (segment !== '*' && segment.includes('*')) refuse('has a "*" that is not a whole segment');
      } else if (this.#written.indexOf(segment) !== index) {
        refuse(`has ${segment} twice`);
      }
    }
  }
}

/** Takes every path that starts with some text. The longest wins. */
export function pathPrefix(prefix: string): PathMatcher {
  return {
    key: prefix,
    rank: '0'.repeat(prefix.length),
    exact: prefix,
    matches: (path) => path.startsWith(prefix) || unescaped(path).startsWith(prefix),
  };
}

export interface Routable {
  readonly path: PathMatcher;
  /** In upper case. Undefined takes all. */
  readonly methods?: readonly string[] | undefined;
}

const takes = ({ methods }: Routable, method: string): boolean => !methods || methods.includes(method);

export class Router<Route extends Routable> {
  #routes: Route[] = [];
  #exact = new Map<string, Route[]>();

  /** A route that takes some of the same requests as `route`, and that neither outranks. */
  rivalOf(route: Routable): Route | undefined {
    const sharesMethod = (other: Routable): boolean =>
      route.methods && other.methods
        ? route.methods.some((method) => takes(other, method))
        : route.methods === other.methods;
    return this.#routes.find((other) => other.path.key === route.path.key && sharesMethod(other));
  }

  add(route: Route): void {
    this.#index([...this.#routes, route]);
  }

  remove(route: Route): void {
    this.#index(this.#routes.filter((other) => other !== route));
  }

  find(method: string, path: string): Route | undefined {
    for (const route of this.#exact.get(path) ?? []) if (takes(route, method)) return route;
    return this.#matching(path).find((route) => takes(route, method));
  }

  /** The methods that the routes for a path name. */
  methodsFor(path: string): string[] {
    return Array.from(new Set(this.#matching(path).flatMap(({ methods }) => methods ?? [])));
  }

  #matching(path: string): Route[] {
    const segments = segmentsOf(path).map((segment) => formDecoded(segment));
    return this.#routes.filter((route) => route.path.matches(path, segments));
  }

  #index(routes: Route[]): void {
    const rankOf = ({ path, methods }: Route): string => `${path.rank} ${methods ? 1 : 0}`;
    this.#routes = routes.sort((a, b) => Number(rankOf(a) < rankOf(b)) - Number(rankOf(a) > rankOf(b)));
    this.#exact = new Map();
    for (const route of this.#routes) {
      const { exact } = route.path;
      if (exact !== undefined) this.#exact.set(exact, [...(this.#exact.get(exact) ?? []), route]);
    }
  }
}
