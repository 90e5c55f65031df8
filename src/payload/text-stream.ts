import { isAscii } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { JavaException } from '../base/java-exception.js';
import { lazyRequire } from '../base/lazy-require.js';
import type { Body } from './body.js';
import { byteOrderMark, isKnownCharset, isLegacyText, isUtf8Name, LEGACY_CHARSET } from './charset.js';

const iconv = lazyRequire<typeof Iconv>('iconv-lite');

const SLICE_BYTES = 64 * 1024;
const LONGEST_CHARACTER = 4;

export class DamagedTextError extends JavaException {
  constructor() {
    super(
      'java.io.IOException',
      'The text mixes UTF-8 with bytes that are not. Mend it, or name its encoding',
    );
  }
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Passes ASCII on until other bytes show whether the text is UTF-8 or in a code page. Damaged UTF-8 is an error. */
class Utf8OrLegacyDecoder implements Decoder {
  #chosen: Decoder | undefined;
  #held: Buffer = Buffer.alloc(0);

  write(bytes: Buffer): string {
    if (this.#chosen) return this.#chosen.write(bytes);
    if (this.#held.length === 0 && isAscii(bytes)) return bytes.toString('latin1');
    this.#held = Buffer.concat([this.#held, bytes]);
    return isAscii(this.#held.subarray(0, -LONGEST_CHARACTER)) ? '' : this.#choose();
  }

  end(): string {
    return (this.#chosen ? '' : this.#choose()) + (this.#chosen?.end() ?? '');
  }

  #choose(): string {
    this.#chosen = isLegacyText(this.#held) ? iconv().getDecoder(LEGACY_CHARSET) : strictUtf8();
    return this.#chosen.write(this.#held);
  }
}

function strictUtf8(): Decoder {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const decode = (bytes?: Buffer): string => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new DamagedTextError();
    }
  };
  return { write: decode, end: decode };
}

function decoderFor(start: Buffer, charset: string): Decoder {
  const marked = /^utf/i.test(charset) ? byteOrderMark(start)?.charset : undefined;
  return isUtf8Name(marked ?? charset) ? new Utf8OrLegacyDecoder() : iconv().getDecoder(marked ?? charset);
}

/** A body's text in small pieces. Where Unicode is expected, a byte-order mark outranks `charset`. */
export async function* readText(body: Body, charset = 'UTF-8'): AsyncGenerator<string> {
  if (!isKnownCharset(charset)) throw new JavaException('java.io.UnsupportedEncodingException', charset);
  let decoder: Decoder | undefined;
  for await (const bytes of body.stream() as AsyncIterable<Buffer>) {
    decoder ??= decoderFor(bytes, charset);
    for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
      yield decoder.write(bytes.subarray(start, start + SLICE_BYTES));
    }
  }
  yield decoder?.end() ?? '';
}
