import { javaClassName } from '../../base/values.js';
import { declareStoredType, type StoredType } from '../../storage/codec.js';
import { classNamed, classOf } from './classes.js';
import { classNotFound } from './errors.js';

type Storage = Pick<StoredType<unknown>, 'split' | 'join'>;

function storageOf(className: string): Storage {
  const { stored } = classNamed(className).declaration;
  if (!stored) throw classNotFound(className);
  return stored as Storage;
}

// Lets queues and object stores keep the values of classes that say how. Reading one loads its class.
declareStoredType({
  tag: 'java',
  matches: (value): value is object =>
    typeof value === 'object' &&
    value !== null &&
    'javaClassName' in value &&
    classOf(value).declaration.stored !== undefined,
  split: (value) => [javaClassName(value), ...storageOf(javaClassName(value)).split(value)],
  join: ([className, ...parts]) => storageOf(className as string).join(parts) as object,
});
