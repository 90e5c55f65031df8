/* These join the pieces of compiled code. Each stays synchronous until a piece gives a promise. */

type Piece<Frame> = (frame: Frame) => unknown;

export function after<Frame>(
  first: Piece<Frame>,
  next: (value: unknown, frame: Frame) => unknown,
): Piece<Frame> {
  return (frame) => {
    const value = first(frame);
    return value instanceof Promise ? value.then((settled) => next(settled, frame)) : next(value, frame);
  };
}

export function afterBoth<Frame>(
  first: Piece<Frame>,
  second: Piece<Frame>,
  next: (a: unknown, b: unknown, frame: Frame) => unknown,
): Piece<Frame> {
  return after(first, (a, frame) => {
    const b = second(frame);
    return b instanceof Promise ? b.then((settled) => next(a, settled, frame)) : next(a, b, frame);
  });
}
