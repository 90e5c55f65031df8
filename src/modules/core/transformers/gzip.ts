import type { Transform } from 'node:stream';
import type Zlib from 'node:zlib';
import { messageOf } from '../../../base/errors.js';
import { lazyRequire } from '../../../base/lazy-require.js';
import { Body } from '../../../payload/body.js';
import { asBody, toBody } from '../../../payload/conversions.js';
import { type Element, transformer, transformerError } from '../../../sdk/index.js';
import { deserialize, isSerialized } from '../../../sdk/serialization.js';
import { bytesOfAny } from './bytes.js';

const zlib = lazyRequire<typeof Zlib>('node:zlib');

/** Any data may expand to this size. Beyond it, only data that is no denser than real documents are. */
const FREE_EXPANSION = 64 * 1024 * 1024;
const MAX_RATIO = 200;
const CHUNK = { chunkSize: 64 * 1024 };

async function* through(
  body: Body,
  codec: Transform,
  limit = Number.POSITIVE_INFINITY,
): AsyncGenerator<Buffer> {
  const source = body.stream().on('error', (error) => codec.destroy(error));
  let size = 0;
  try {
    for await (const chunk of source.pipe(codec) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limit) throw new Error(`${body.size} bytes expand to more than the limit of ${limit}`);
      yield chunk;
    }
  } finally {
    source.destroy();
  }
}

const compress = transformer('gzip-compress-transformer', {
  doc: 'Compresses a stream to a stream, and text or bytes to bytes. Any other payload is serialized first.',
  build:
    (_, { runtime }) =>
    async (payload, charset, event) => {
      const body = asBody(payload) ?? Body.ofBytes(bytesOfAny(payload, charset));
      const packed = await runtime.spool.collect(through(body, zlib().createGzip(CHUNK)), event.hold);
      return payload instanceof Body ? packed : packed.bytes();
    },
});

const uncompress = transformer('gzip-uncompress-transformer', {
  doc: 'Expands a stream to a stream, and bytes to bytes or to the object that they hold. Past 64 MB, data may expand 200-fold at most.',
  accepts: (payload) => asBody(payload) !== undefined,
  build:
    (_, { runtime }) =>
    async (payload, charset, event) => {
      const packed = toBody(payload, charset);
      const limit = Math.max(FREE_EXPANSION, packed.size * MAX_RATIO);
      let expanded: Body;
      try {
        expanded = await runtime.spool.collect(
          through(packed, zlib().createGunzip(CHUNK), limit),
          event.hold,
        );
      } catch (cause) {
        throw transformerError(`The payload cannot be uncompressed: ${messageOf(cause)}`, cause);
      }
      if (payload instanceof Body) return expanded;
      const bytes = expanded.bytes();
      return isSerialized(bytes) ? deserialize(bytes) : bytes;
    },
});

export const gzipTransformers: Element[] = [compress, uncompress];
