import type * as CsvParse from 'csv-parse';
import { messageOf } from '../base/errors.js';
import { JavaException } from '../base/java-exception.js';
import { lazyRequire } from '../base/lazy-require.js';
import type { MediaType } from '../base/media-type.js';
import type { Body } from './body.js';
import { readText } from './text-stream.js';

const csv = lazyRequire<typeof CsvParse>('csv-parse');

/** Without it, one stray quote would pull the rest of a file into memory. */
export const MAX_RECORD_LENGTH: number = 16 * 1024 * 1024;

/** Reads the items of a document one by one. The media type has its charset set. */
export type ItemReader = (body: Body, mediaType: MediaType) => AsyncIterable<unknown>;

function malformed(format: string, detail: string): JavaException {
  return new JavaException('java.io.IOException', `The ${format} cannot be read: ${detail}`);
}

/** Lines without their LF or CRLF. */
export async function* readLines(body: Body, { charset }: MediaType): AsyncGenerator<string> {
  let rest = '';
  let count = 0;
  for await (const text of readText(body, charset)) {
    const lines = text.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    count += lines.length;
    for (const line of lines) yield line.endsWith('\r') ? line.slice(0, -1) : line;
    if (rest.length > MAX_RECORD_LENGTH) {
      throw malformed(
        'text',
        `line ${count + 1} is longer than the limit of ${MAX_RECORD_LENGTH} characters`,
      );
    }
  }
  if (rest) yield rest;
}

/** Spreadsheets write semicolons where the comma is the decimal sign, and tabs on request. The first line tells. */
async function usualSeparator(body: Body, charset: string | undefined): Promise<string> {
  for await (const text of readText(body, charset)) {
    const firstLine = /[^\r\n]+/.exec(text.replace(/"[^"]*"/g, '_'))?.[0];
    if (firstLine) return [',', ';', '\t'].find((separator) => firstLine.includes(separator)) ?? ',';
  }
  return ',';
}

/** Rows as lists of fields. Those before a malformed one are all given before the error is thrown. */
async function* readRows(body: Body, { charset, parameters }: MediaType): AsyncGenerator<string[][]> {
  const rows: string[][] = [];
  const parser = csv().parse({
    delimiter: parameters.get('separator') || (await usualSeparator(body, charset)),
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_quotes: true,
    skip_empty_lines: true,
    max_record_size: MAX_RECORD_LENGTH,
  });
  // As a stream, the parser would throw its buffered rows away on an error.
  parser.push = (row: string[] | null) => {
    if (row) rows.push(row);
    return true;
  };
  parser.on('error', () => undefined);
  const feed = (text?: string): Promise<unknown> =>
    new Promise((done) => (text === undefined ? parser.end(done) : parser.write(text, done)));
  async function* parsed(text?: string): AsyncGenerator<string[][]> {
    const error = await feed(text);
    yield rows.splice(0);
    // The parser's messages may end by quoting the data.
    if (error) throw malformed('CSV', messageOf(error).slice(0, 200));
  }
  for await (const text of readText(body, charset)) yield* parsed(text);
  yield* parsed();
}

/** Each record as a map from the header's names, or as a list if the media type has `header=absent`. */
export async function* readCsvRecords(
  body: Body,
  mediaType: MediaType,
): AsyncGenerator<Map<string, string> | string[]> {
  const hasHeader = !/^(absent|false)$/i.test(mediaType.parameters.get('header') ?? '');
  let names: string[] | undefined;
  for await (const rows of readRows(body, mediaType)) {
    for (const row of rows) {
      if (!hasHeader) yield row;
      else if (names) yield new Map(names.map((name, index) => [name, row[index] ?? '']));
      else names = distinctNames(row);
    }
  }
}

function distinctNames(header: string[]): string[] {
  if (new Set(header).size === header.length) return header;
  throw malformed(
    'CSV',
    'two columns have one name. Add header=absent to the media type to read rows as lists',
  );
}
