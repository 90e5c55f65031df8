import { ConfigError } from '../base/config-error.js';
import { splitTemplate } from '../languages/template.js';

/** The address with the inside of each `#[…]` blanked out, so that its punctuation can be searched. */
export function maskExpressions(address: string): string {
  const parts = splitTemplate(address);
  return parts.map((part) => (typeof part === 'string' ? part : '_'.repeat(part.source.length + 3))).join('');
}

export function splitScheme(address: string): { scheme: string; rest: string } {
  const match = /^([a-zA-Z][\w+.-]*):\/\/(.*)$/s.exec(address.trim());
  const layered = /^([a-zA-Z][\w+.-]*):[a-zA-Z][\w+.-]*:\/\//.exec(address.trim());
  if (layered) {
    throw new ConfigError('unsupported-attribute', `The transport "${layered[1]}" is not supported yet`, {
      attribute: 'address',
    });
  }
  if (!match?.[1]) {
    throw new ConfigError(
      'invalid-value',
      `The address "${address}" does not start with a scheme, such as vm://`,
      {
        attribute: 'address',
      },
    );
  }
  return { scheme: match[1].toLowerCase(), rest: match[2] ?? '' };
}

/** Splits `text` at each `separator` that is not inside an expression. */
export function splitOutsideExpressions(text: string, separator: string): string[] {
  let position = 0;
  return maskExpressions(text)
    .split(separator)
    .map(({ length }) => {
      position += length + separator.length;
      return text.slice(position - length - separator.length, position - separator.length);
    });
}

export function percentDecoded(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

export interface Parameter {
  readonly name: string;
  readonly value: string;
  /** As the address spells it. */
  readonly raw: string;
}

export function splitQuery(address: string): { path: string; parameters: Parameter[] } {
  const [path = '', ...query] = splitOutsideExpressions(address, '?');
  const parameters = splitOutsideExpressions(query.join('?'), '&')
    .filter(Boolean)
    .map((raw) => {
      const [name = '', ...value] = raw.split('=');
      return { name, value: percentDecoded(value.join('=')), raw };
    });
  return { path, parameters };
}
