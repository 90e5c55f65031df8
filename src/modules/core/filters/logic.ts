import {
  andThen,
  type Event,
  FILTER,
  type Filter,
  filter,
  type MaybePromise,
  one,
  some,
} from '../../../sdk/index.js';

/** Tries the filters in order, and stops at the first that gives `decisive`. */
function until(decisive: boolean, filters: readonly Filter[]): Filter {
  const tryFrom = (index: number, event: Event): MaybePromise<boolean> => {
    const next = filters[index];
    if (!next) return !decisive;
    return andThen(next(event), (accepted) => (accepted === decisive ? decisive : tryFrom(index + 1, event)));
  };
  return (event) => tryFrom(0, event);
}

export const andFilter = filter('and-filter', {
  doc: 'Lets a message through if all of its filters do.',
  children: { filters: some(FILTER) },
  build: ({ filters }) => until(false, filters),
});

export const orFilter = filter('or-filter', {
  doc: 'Lets a message through if any of its filters does.',
  children: { filters: some(FILTER) },
  build: ({ filters }) => until(true, filters),
});

export const notFilter = filter('not-filter', {
  doc: 'Lets a message through if its filter does not.',
  children: { negated: one(FILTER) },
  build:
    ({ negated }) =>
    (event) =>
      andThen(negated(event), (accepted) => !accepted),
});
