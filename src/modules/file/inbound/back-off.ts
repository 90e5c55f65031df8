/** How many failures are retried at the next poll. */
const PROMPT_RETRIES = 4;
const LONGEST_WAIT = 5 * 60 * 1000;

/** Spaces out the attempts at something that keeps failing. */
export class BackOff {
  #failures = 0;
  #notBefore = 0;

  constructor(private readonly pollingFrequency: number) {}

  get isDue(): boolean {
    return performance.now() >= this.#notBefore;
  }

  /** Gives the wait before the next attempt in milliseconds, or 0 for the next poll. */
  fail(): number {
    const doublings = ++this.#failures - PROMPT_RETRIES;
    const wait = doublings > 0 ? Math.min(this.pollingFrequency * 2 ** doublings, LONGEST_WAIT) : 0;
    this.#notBefore = performance.now() + wait;
    return wait;
  }
}

export function describeWait(wait: number): string {
  return wait === 0 ? 'at the next poll' : `in ${wait} ms`;
}
