import { ConfigError } from '../../base/config-error.js';
import { messageOf } from '../../base/errors.js';
import { attempt } from '../../base/maybe-promise.js';
import type { Evaluator } from './evaluator.js';

const TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|instanceof\s+[\w.$]+|@[\w.$]*@[\w$]+|#?[A-Za-z_$][\w$]*|\d\w*(?:\.\d\w*)?|\S/gs;

const OPERATORS = new Map([
  ['eq', '=='],
  ['neq', '!='],
  ['lt', '<'],
  ['lte', '<='],
  ['gt', '>'],
  ['gte', '>='],
  ['and', '&&'],
  ['or', '||'],
  ['not', '!'],
  ['band', '&'],
  ['bor', '|'],
  ['xor', '^'],
]);

const OPERANDS = new Map([
  ['true', 'true'],
  ['false', 'false'],
  ['null', 'null'],
  ['#this', 'payload'],
  ['#root', 'payload'],
]);

function unsupported(token: string, offset: number): ConfigError {
  const message = `"${token}" is not supported yet in an OGNL expression`;
  return new ConfigError('unsupported-attribute', message, { offset, suggestion: 'Write it in MEL.' });
}

/** A token that stands where a value is expected. OGNL looks a bare name or index up in the payload. */
function operand(token: string, offset: number): string {
  const known = OPERANDS.get(token);
  if (known) return known;
  if (token === '[') return 'payload[';
  if (token === 'new') return 'new ';
  if (token.startsWith('#')) throw unsupported(token, offset);
  if (token.startsWith('@')) return token.replace('@@', '@Math@').slice(1).replace('@', '.');
  return /^[A-Za-z_$]/.test(token) ? `payload.${token}` : token;
}

/** The part of OGNL that reads a value differs from MEL in spelling alone. */
function toMel(source: string): string {
  let previous = '';
  let expectsValue = true;
  return source.replace(TOKEN, (token, offset: number) => {
    const isName = previous === '.' || previous === 'new';
    if (token === '{' || (token === 'in' && !isName)) throw unsupported(token, offset);
    previous = token;
    const operator = isName ? undefined : OPERATORS.get(token);
    const translated = operator ?? (expectsValue && !isName ? operand(token, offset) : token);
    expectsValue = operator !== undefined || !/[\w$"')\]]$/.test(token);
    return translated;
  });
}

/** As on Mule, an expression that cannot be applied to the payload is null. */
export const ognl: Evaluator = {
  async compile(source, environment, compileNested) {
    const evaluate = await compileNested(`(${toMel(source)})`, environment);
    const log = environment.logger('org.mule.module.ognl');
    const failed = (error: unknown): null => {
      log.warn(`The OGNL expression "${source}" is null, because it failed: ${messageOf(error)}`);
      return null;
    };
    return (event) => attempt(() => evaluate(event), failed);
  },
};
