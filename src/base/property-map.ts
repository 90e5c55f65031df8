import type { MediaType } from './media-type.js';

/**
 * Variables, properties and attachments. Names ignore case and keep their first spelling, and setting a name to
 * null removes it. A value may have a media type, until it is replaced.
 */
export class PropertyMap<T = unknown> extends Map<string, T> {
  readonly #spellings = new Map<string, string>();
  #types: Map<string, MediaType> | undefined;

  constructor(entries?: Iterable<readonly [string, T]>) {
    super();
    if (entries) for (const [name, value] of entries) this.set(name, value);
    if (entries instanceof PropertyMap && entries.#types) this.#types = new Map(entries.#types);
  }

  typeOf(name: string): MediaType | undefined {
    return this.#types?.get(fold(name));
  }

  setTyped(name: string, value: T | null | undefined, type: MediaType | undefined): void {
    this.set(name, value);
    if (!type || value == null) return;
    this.#types ??= new Map();
    this.#types.set(fold(name), type);
  }

  override get(name: string): T | undefined {
    const exact = super.get(name);
    if (exact !== undefined) return exact;
    const spelling = this.#spellings.get(fold(name));
    return spelling === undefined ? undefined : super.get(spelling);
  }

  override has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  override set(name: string, value: T | null | undefined): this {
    if (value == null) {
      this.delete(name);
      return this;
    }
    this.#types?.delete(fold(name));
    if (super.has(name)) return super.set(name, value);
    const folded = fold(name);
    const spelling = this.#spellings.get(folded);
    if (spelling === undefined) this.#spellings.set(folded, name);
    return super.set(spelling ?? name, value);
  }

  override delete(name: string): boolean {
    const folded = fold(name);
    const spelling = this.#spellings.get(folded);
    this.#spellings.delete(folded);
    this.#types?.delete(folded);
    return spelling !== undefined && super.delete(spelling);
  }

  override clear(): void {
    this.#spellings.clear();
    this.#types = undefined;
    super.clear();
  }
}

/** Expressions may look a name up by a number. */
function fold(name: unknown): string {
  return String(name).toLowerCase();
}
