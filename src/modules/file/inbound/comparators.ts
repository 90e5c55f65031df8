import type { Stats } from 'node:fs';
import path from 'node:path';
import { type Attribute, ConfigError, text } from '../../../sdk/index.js';

/** What a comparator sees of a file, under the names of `java.io.File`. */
export class ListedFile {
  constructor(
    private readonly file: string,
    private readonly stats: Stats,
  ) {}

  getName(): string {
    return path.basename(this.file);
  }

  getParent(): string {
    return path.dirname(this.file);
  }

  getPath(): string {
    return this.file;
  }

  getAbsolutePath(): string {
    return this.file;
  }

  lastModified(): number {
    return Math.floor(this.stats.mtimeMs);
  }

  length(): number {
    return this.stats.size;
  }
}

export type Comparator = (first: ListedFile, second: ListedFile) => number;

function by<Key extends string | number>(keyOf: (file: ListedFile) => Key): Comparator {
  return (first, second) => {
    const [left, right] = [keyOf(first), keyOf(second)];
    return Number(left > right) - Number(left < right);
  };
}

const COMMONS_IO = 'org.apache.commons.io.comparator';

const BUILT_IN = new Map<string, Comparator>([
  ['org.mule.transport.file.comparator.OlderFirstComparator', by((file) => file.lastModified())],
  [`${COMMONS_IO}.LastModifiedFileComparator`, by((file) => file.lastModified())],
  [`${COMMONS_IO}.NameFileComparator`, by((file) => file.getName())],
  [`${COMMONS_IO}.PathFileComparator`, by((file) => file.getPath())],
  [`${COMMONS_IO}.SizeFileComparator`, by((file) => file.length())],
]);

/** The function that the attribute gives runs the user's code, so it must wait for `prepare`. */
export function comparator(doc: string): Attribute<(() => Comparator) | undefined> {
  return text(doc).map((className, context): (() => Comparator) => {
    const builtIn = BUILT_IN.get(className.trim());
    if (builtIn) return () => builtIn;
    const reference = context.classes.require(className.trim());
    return () => {
      const instance = new (reference.load())();
      const compare: unknown = Reflect.get(instance, 'compare');
      if (typeof compare !== 'function') {
        throw new ConfigError('start-failed', `The comparator ${reference.name} has no method compare(a, b)`);
      }
      return (first, second) => Number(compare.call(instance, first, second));
    };
  });
}
