/** A Content-Type, such as `text/plain; charset=UTF-8`. Either part may be unknown. */
export class MediaType {
  static readonly UNKNOWN: MediaType = new MediaType();

  constructor(
    /** In lower case, without parameters. */
    readonly mimeType?: string,
    readonly charset?: string,
    /** The other parameters, by their lower-case names. */
    readonly parameters: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** Lenient, since the text comes from other people's programs: what cannot be understood is left out. */
  static parse(text: string | undefined): MediaType {
    if (!text) return MediaType.UNKNOWN;
    let parsed = recentlyParsed.get(text);
    if (!parsed) {
      if (recentlyParsed.size >= 100) recentlyParsed.clear();
      parsed = parse(text);
      recentlyParsed.set(text, parsed);
    }
    return parsed;
  }

  withCharset(charset: string | undefined): MediaType {
    return charset === this.charset ? this : new MediaType(this.mimeType, charset, this.parameters);
  }

  /** Takes from `override` whichever parts it knows. */
  overriddenBy(override: MediaType): MediaType {
    return (override.mimeType ? override : this).withCharset(override.charset ?? this.charset);
  }

  toString(): string {
    let text = this.mimeType ?? '*/*';
    if (this.charset) text += `; charset=${quoted(this.charset)}`;
    for (const [name, value] of this.parameters) text += `; ${name}=${quoted(value)}`;
    return text;
  }
}

const recentlyParsed = new Map<string, MediaType>();

function parse(text: string): MediaType {
  const mimeType = /^\s*([\w.+*!#$&^-]+\/[\w.+*!#$&^-]+)\s*(?:;|$)/.exec(text)?.[1]?.toLowerCase();
  const parameters = new Map<string, string>();
  for (const [, name = '', inQuotes, bare = ''] of text.matchAll(
    /;\s*([\w.*-]+)=(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g,
  )) {
    parameters.set(name.toLowerCase(), inQuotes?.replace(/\\(.)/g, '$1') ?? bare.trim());
  }
  const charset = parameters.get('charset') || undefined;
  parameters.delete('charset');
  return new MediaType(mimeType === '*/*' ? undefined : mimeType, charset, parameters);
}

function quoted(value: string): string {
  return /^[\w.+*!#$%&'^`|~-]+$/.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`;
}
