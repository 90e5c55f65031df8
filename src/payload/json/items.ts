import { LineIndex } from '../../base/location.js';
import type { MediaType } from '../../base/media-type.js';
import type { Body } from '../body.js';
import { MAX_RECORD_LENGTH } from '../records.js';
import { readText } from '../text-stream.js';
import { JSON_PARSE_EXCEPTION, JsonSyntaxError, readJsonItem } from './reader.js';

const NOT_SPACE = /[^ \t\r\n]/;

/** Cuts an array into the texts of its items. It only follows strings and brackets: the reader judges each item. */
class ArraySplitter {
  #place: 'before' | 'first' | 'later' | 'after' = 'before';
  /** The text that has not been dealt with, and where it starts. */
  #pending = '';
  #line = 1;
  #column = 1;
  #depth = 0;
  #isInString = false;
  #isEscaped = false;

  *write(text: string): Generator {
    let start = 0;
    while (start < text.length) {
      const isOutside = this.#place === 'before' || this.#place === 'after';
      const found = isOutside ? text.slice(start).search(NOT_SPACE) : this.#distanceToDelimiter(text, start);
      const end = found < 0 ? text.length : start + found + 1;
      this.#pending += text.slice(start, end);
      start = end;
      if (this.#pending.length > MAX_RECORD_LENGTH) {
        throw this.#error(`an item is longer than the limit of ${MAX_RECORD_LENGTH} characters`);
      }
      if (found < 0) return;
      if (isOutside) this.#open();
      else if (this.#place === 'first' && /^[ \t\r\n]*\]$/.test(this.#pending)) this.#pass('after');
      else yield this.#item();
    }
  }

  end(): void {
    if (this.#place === 'after') return;
    if (this.#place !== 'before') this.#item();
    throw this.#errorAt(this.#pending.length, 'expected an array to split, but the text ends');
  }

  /** How far it is to the character that ends the item, or -1. */
  #distanceToDelimiter(text: string, start: number): number {
    for (let index = start; index < text.length; index++) {
      const character = text[index];
      if (this.#isEscaped) this.#isEscaped = false;
      else if (character === '"') this.#isInString = !this.#isInString;
      else if (this.#isInString) this.#isEscaped = character === '\\';
      else if (character === '[' || character === '{') this.#depth++;
      else if (character === ',' || character === ']' || character === '}') {
        if (this.#depth === 0) return index - start;
        if (character !== ',') this.#depth--;
      }
    }
    return -1;
  }

  #open(): void {
    const found = this.#pending.at(-1);
    if (this.#place === 'after' || found !== '[') {
      const wanted = this.#place === 'after' ? 'the end of the text' : 'an array to split';
      throw this.#errorAt(this.#pending.length - 1, `expected ${wanted}, but found ${JSON.stringify(found)}`);
    }
    this.#pass('first');
  }

  #item(): unknown {
    try {
      const item = readJsonItem(this.#pending);
      this.#pass(this.#pending.endsWith(']') ? 'after' : 'later');
      return item;
    } catch (error) {
      throw error instanceof JsonSyntaxError ? this.#error(error.reason, error.line, error.column) : error;
    }
  }

  /** Leaves the pending text behind. */
  #pass(next: 'first' | 'later' | 'after'): void {
    const text = this.#pending;
    const lastBreak = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    if (lastBreak >= 0) this.#line += text.match(/\r\n?|\n/g)?.length ?? 0;
    this.#column = lastBreak < 0 ? this.#column + text.length : text.length - lastBreak;
    this.#pending = '';
    this.#place = next;
  }

  #errorAt(offset: number, reason: string): JsonSyntaxError {
    const { line, column } = new LineIndex('', this.#pending).locate(offset);
    return this.#error(reason, line, column);
  }

  /** The line and column count from the start of the pending text. */
  #error(reason: string, line = 1, column = 1): JsonSyntaxError {
    const wholeColumn = line === 1 ? this.#column + column - 1 : column;
    return new JsonSyntaxError(JSON_PARSE_EXCEPTION, reason, this.#line + line - 1, wholeColumn);
  }
}

/** The items of an array whose text comes in pieces. Those before a fault are all given before it is thrown. */
export async function* splitJsonArray(pieces: AsyncIterable<string> | Iterable<string>): AsyncGenerator {
  const splitter = new ArraySplitter();
  for await (const text of pieces) {
    for (const item of splitter.write(text)) yield item;
  }
  splitter.end();
}

export function readJsonItems(body: Body, { charset }: MediaType): AsyncIterable<unknown> {
  return splitJsonArray(readText(body, charset));
}
