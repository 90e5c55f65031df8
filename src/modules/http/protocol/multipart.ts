import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type * as Busboy from '@fastify/busboy';
import { messageOf } from '../../../base/errors.js';
import { lazyRequire } from '../../../base/lazy-require.js';
import { MediaType } from '../../../base/media-type.js';
import { Attachment } from '../../../payload/attachment.js';
import { Body } from '../../../payload/body.js';
import { decodeSavedText } from '../../../payload/charset.js';
import type { FileOwner, Spool } from '../../../payload/spool.js';
import { hasBrokenEscape, percentEncoded, unescaped } from './forms.js';
import { fieldValue } from './headers.js';
import { UnreadableError } from './messages.js';

const busboy = lazyRequire<typeof Busboy>('@fastify/busboy');

const PART_CLASS = 'org.mule.module.http.internal.multipart.HttpPartDataSource';
const MAX_PARTS = 1000;
const MAX_BOUNDARY = 200;
const DEFAULT_PART_TYPE = MediaType.parse('text/plain');

/** Where content that is too large for memory goes, and for how long. */
export interface Scratch {
  readonly spool: Spool;
  readonly owner: FileOwner;
}

type HeaderReader = (name: string) => string | undefined;

/** An attachment that arrived in a multipart body. Expressions reach its members through `dataSource`. */
export class Part extends Attachment {
  readonly #header: HeaderReader;

  constructor(
    readonly name: string | undefined,
    { body, mediaType, fileName }: Pick<Attachment, 'body' | 'mediaType' | 'fileName'>,
    header: HeaderReader,
  ) {
    super(body, mediaType, fileName);
    this.#header = header;
  }

  override get javaClassName(): string {
    return PART_CLASS;
  }

  get part(): this {
    return this;
  }

  getHeader(name: string): string | undefined {
    return this.#header(name);
  }
}

type PartHeaders = Partial<Record<string, string[]>>;

let declared: Promise<unknown> | undefined;

/** Waits for the first multipart body, since an application with no expressions never loads the object model. */
function declarePartClass(): Promise<unknown> {
  declared ??= import('../../../languages/jdk/index.js').then(({ declareClass }) =>
    declareClass({ name: PART_CLASS, supertypes: ['javax.activation.DataHandler'], isBean: true }),
  );
  return declared;
}

export function isMultipart({ mimeType }: MediaType): boolean {
  return mimeType?.startsWith('multipart/') ?? false;
}

/** Reads any kind of multipart body. It rejects with an `UnreadableError` if the body is malformed or cut off. */
export async function parseMultipart(body: Body, type: MediaType, scratch: Scratch): Promise<Part[]> {
  const boundary = type.parameters.get('boundary');
  if (!boundary || boundary.length > MAX_BOUNDARY) {
    throw new UnreadableError('The multipart Content-Type has no usable boundary');
  }
  await declarePartClass();
  const source = body.stream();
  const dicer = new (busboy().Dicer)({ boundary });
  const streams: Readable[] = [];
  const parts: Promise<Part>[] = [];
  const budget = { bytes: scratch.spool.limits.bodyInMemory };
  try {
    await new Promise((resolve, reject) => {
      const malformed = (error: unknown): void =>
        reject(new UnreadableError(`The multipart body is malformed: ${messageOf(error)}`));
      dicer.on('part', (stream) => {
        stream.on('error', malformed);
        if (streams.push(stream) > MAX_PARTS) {
          reject(new UnreadableError(`The body has more than ${MAX_PARTS} parts, which is the limit`, 413));
          return;
        }
        let headers: PartHeaders = {};
        stream.on('header', (parsed) => {
          headers = parsed;
        });
        const part = keep(stream, budget, scratch).then((content) => partOf(headers, content));
        part.catch(reject);
        parts.push(part);
      });
      dicer.on('error', malformed).on('finish', () => resolve(undefined));
      source.on('error', reject).pipe(dicer);
    });
    return await Promise.all(parts);
  } finally {
    source.destroy();
    for (const stream of streams) stream.destroy();
    // No temporary file may be made once the caller has gone on.
    await Promise.allSettled(parts);
  }
}

/** The parts of one body share one allowance of memory, and go to files beyond it. */
async function keep(stream: Readable, budget: { bytes: number }, { spool, owner }: Scratch): Promise<Body> {
  const chunks: Buffer[] = [];
  for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    budget.bytes -= chunk.length;
    if (budget.bytes < 0) break;
  }
  if (stream.readableEnded) return Body.ofBytes(Buffer.concat(chunks));
  const file = await spool.temporaryFile(owner);
  const output = fs.createWriteStream(file, { mode: 0o600 });
  await pipeline(async function* () {
    yield* chunks;
    if (!stream.readableEnded) yield* stream;
  }, output);
  return Body.ofFile(file, output.bytesWritten);
}

function partOf(headers: PartHeaders, content: Body): Part {
  const header = (name: string): string | undefined => {
    const value = Object.hasOwn(headers, name.toLowerCase()) ? headers[name.toLowerCase()]?.[0] : undefined;
    return value && decodeSavedText(Buffer.from(value, 'latin1'));
  };
  // The parameters of a disposition are written like those of a media type.
  const { parameters } = MediaType.parse(header('content-disposition'));
  const extended = /^utf-8'[^']*'(.*)$/i.exec(parameters.get('filename*') ?? '')?.[1];
  const fileName = extended && !hasBrokenEscape(extended) ? unescaped(extended) : parameters.get('filename');
  const type = MediaType.parse(header('content-type'));
  const isBase64 = header('content-transfer-encoding')?.toLowerCase() === 'base64';
  const body = isBase64 ? Body.ofBytes(Buffer.from(content.bytes().toString('latin1'), 'base64')) : content;
  const name = parameters.get('name') ?? fileName ?? header('content-id');
  return new Part(name, { body, mediaType: type.mimeType ? type : DEFAULT_PART_TYPE, fileName }, header);
}

/** `wanted` is kept if it is a multipart type, and is given a boundary if it has none. */
export async function formatMultipart(
  parts: Iterable<readonly [name: string, attachment: Attachment]>,
  wanted: MediaType,
  { spool, owner }: Scratch,
): Promise<{ type: MediaType; body: Body }> {
  const { mimeType, parameters } = isMultipart(wanted) ? wanted : new MediaType('multipart/form-data');
  const boundary = parameters.get('boundary') ?? randomUUID();
  async function* chunks(): AsyncIterable<Buffer> {
    for (const [name, attachment] of parts) {
      const lines = [`--${boundary}`, ...partHeaders(name, attachment, mimeType)];
      yield Buffer.from(`${lines.map(fieldValue).join('\r\n')}\r\n\r\n`, 'latin1');
      yield* attachment.body.stream();
      yield Buffer.from('\r\n');
    }
    yield Buffer.from(`--${fieldValue(boundary)}--\r\n`, 'latin1');
  }
  return {
    type: new MediaType(mimeType, undefined, new Map([...parameters, ['boundary', boundary]])),
    body: await spool.collect(chunks(), owner),
  };
}

function partHeaders(
  name: string,
  { mediaType, fileName }: Attachment,
  container: string | undefined,
): string[] {
  const type = `Content-Type: ${mediaType.mimeType ? mediaType.toString() : 'application/octet-stream'}`;
  if (container === 'multipart/related') return [`Content-ID: ${name}`, type];
  const kind = container === 'multipart/form-data' ? 'form-data' : 'attachment';
  const file = fileName === undefined ? '' : `; filename=${quoted(fileName)}`;
  return [`Content-Disposition: ${kind}; name=${quoted(name)}${file}`, type];
}

/** As browsers write a name: UTF-8, with what would end it escaped. */
function quoted(name: string): string {
  const escaped = name.replace(/["\\\r\n]/g, (character) => percentEncoded(character));
  return `"${Buffer.from(escaped).toString('latin1')}"`;
}
