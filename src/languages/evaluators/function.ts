import { randomUUID } from 'node:crypto';
import os from 'node:os';
import { messageOf } from '../../base/errors.js';
import { javaClassName } from '../../base/values.js';
import type { Evaluate, LanguageEnvironment } from '../context.js';
import { callMethod, classNamed, construct } from '../jdk/index.js';
import { choose, type Evaluator, malformed } from './evaluator.js';

const DEFAULT_DATE_PATTERN = 'dd-MM-yy_HH-mm-ss.SSS';

const counts = new WeakMap<LanguageEnvironment, bigint>();

/** One count for all the expressions of an application. */
function nextCount(environment: LanguageEnvironment): bigint {
  const count = counts.get(environment) ?? 0n;
  counts.set(environment, count + 1n);
  return count;
}

function ownAddress(): string {
  const addresses = Object.values(os.networkInterfaces()).flat();
  return addresses.find((entry) => entry?.family === 'IPv4' && !entry.internal)?.address ?? '127.0.0.1';
}

function datestamp(pattern: string): Evaluate {
  try {
    const format = construct(classNamed('java.text.SimpleDateFormat'), [pattern]);
    return () => callMethod(format, 'format', [new Date()]);
  } catch (error) {
    throw malformed(`"${pattern}" is not a date pattern: ${messageOf(error)}`);
  }
}

const FUNCTIONS = new Map<string, (environment: LanguageEnvironment) => Evaluate>([
  ['now', () => () => construct(classNamed('java.sql.Timestamp'), [BigInt(Date.now())])],
  ['date', () => () => new Date()],
  ['datestamp', () => datestamp(DEFAULT_DATE_PATTERN)],
  ['systime', () => () => BigInt(Date.now())],
  ['uuid', () => () => randomUUID()],
  ['hostname', () => () => os.hostname()],
  ['ip', () => ownAddress],
  ['count', (environment) => () => nextCount(environment)],
  ['payloadClass', () => (event) => javaClassName(event.message.payload)],
  ['shortPayloadClass', () => (event) => javaClassName(event.message.payload).split('.').at(-1)],
]);

export const functionEvaluator: Evaluator = {
  compile(source, environment) {
    // Any one character may stand between the name and the pattern.
    const pattern = /^datestamp.(.+)$/is.exec(source)?.[1];
    return pattern === undefined ? choose(FUNCTIONS, source, 'a function')(environment) : datestamp(pattern);
  },
};
