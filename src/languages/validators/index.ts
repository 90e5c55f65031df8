/* The checks behind the validation module and MEL's `validator`. */

export * from './addresses.js';
export * from './formats.js';
export * from './numbers.js';
export * from './sizes.js';
export * from './violation.js';
