import { andThen } from '../base/maybe-promise.js';
import type { ExceptionStrategy } from '../engine/exception-strategy.js';
import { type Filter, STOP, type Step, type StepOrigin } from '../engine/processor.js';
import type { ExchangePattern, Source } from '../engine/source.js';

type Conversion<T> = (value: T, origin: StepOrigin) => unknown;

/** A role that elements play, such as processor or connector, and the type of what they build. */
export class Kind<T> {
  /** Never set. It only ties the type to the kind. */
  declare readonly built: T;
  readonly #conversions = new Map<Kind<unknown>, Conversion<never>>();

  /** `label` completes "… must be a". */
  constructor(readonly label: string) {}

  /** Lets elements of this kind stand wherever one of `other` may. */
  alsoServesAs<U>(other: Kind<U>, convert: (value: T, origin: StepOrigin) => U): this {
    this.#conversions.set(other, convert);
    return this;
  }

  servesAs(other: Kind<unknown>): boolean {
    return other === this || this.#conversions.has(other);
  }

  convertTo<U>(other: Kind<U>, value: unknown, origin: StepOrigin): U {
    const convert = this.#conversions.get(other);
    return (convert ? convert(value as never, origin) : value) as U;
  }
}

export interface ProcessorStep extends Step {
  /** A step that came from a filter keeps it, for parents that use it as a condition. */
  readonly filter?: Filter;
  /** Set on an outbound endpoint. */
  readonly sendsMessage?: ExchangePattern;
}

export const PROCESSOR: Kind<ProcessorStep> = new Kind('flow or processor');

export const FILTER: Kind<Filter> = new Kind<Filter>('filter').alsoServesAs(PROCESSOR, (filter, origin) => ({
  action: (event) => andThen(filter(event), (accepted) => (accepted ? undefined : STOP)),
  origin,
  filter,
}));

export interface PlacedSource {
  readonly source: Source;
  readonly origin: StepOrigin;
}

export const SOURCE: Kind<readonly PlacedSource[]> = new Kind('message source');

export const EXCEPTION_STRATEGY: Kind<ExceptionStrategy> = new Kind('exception strategy');

/** An object that expressions can find in `app.registry`. The function is called at run time only. */
export const BEAN: Kind<() => unknown> = new Kind('bean');

/** A top-level element that nothing refers to. */
export const SETTING: Kind<unknown> = new Kind('setting');
