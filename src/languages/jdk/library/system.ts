import os from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { Logger } from '../../../base/logger.js';
import { stringOf } from '../../../base/values.js';
import { classNamed } from '../classes.js';
import { type EnumConstant, enumClass } from '../enums.js';
import { checkRange, illegalArgument } from '../errors.js';
import { toList } from '../iteration.js';
import { type ClassDeclaration, JavaClass } from '../java-class.js';
import { callMethod, setIndex } from '../members.js';
import { toDouble, toInt, toLong, toStr } from '../parameters.js';
import { ReadOnlyMap } from '../read-only-map.js';
import { systemPropertiesOf } from '../system-properties.js';

/** It holds up only the message that asks for it. */
function sleep(milliseconds: unknown): Promise<null> {
  if (!(toDouble(milliseconds) >= 0 && toDouble(milliseconds) < 2 ** 31))
    throw illegalArgument('The time to sleep is out of range');
  return setTimeout(toInt(milliseconds), null);
}

/** `System.out` and `System.err`. Each call writes one record to the application's log. */
class PrintStream {
  readonly #write: (text: string) => void;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  println(value: unknown = ''): void {
    this.#write(stringOf(value));
  }

  print(value: unknown): void {
    this.println(value);
  }

  printf(...parameters: unknown[]): void {
    this.println(toStr(callMethod(classNamed('java.util.Formatter'), 'format', parameters)).trimEnd());
  }
}

/** The logger of log4j, SLF4J and commons-logging alike. */
function loggerBean(logger: Logger): object {
  const write =
    (level: 'debug' | 'info' | 'warn' | 'error') =>
    (message: unknown, ...values: unknown[]): void => {
      const text = stringOf(message).replaceAll('{}', (mark) =>
        values.length > 0 ? stringOf(values.shift()) : mark,
      );
      logger[level]([text, ...values.filter((value) => value instanceof Error).map(stringOf)].join('\n'));
    };
  return {
    javaClassName: 'org.slf4j.Logger',
    trace: write('debug'),
    debug: write('debug'),
    info: write('info'),
    warn: write('warn'),
    error: write('error'),
  };
}

function loggerFactory(name: string, method: string): ClassDeclaration {
  return {
    name,
    staticsFor: (environment) => ({
      [method]: (category) =>
        loggerBean(environment.logger(category instanceof JavaClass ? category.name : toStr(category))),
    }),
  };
}

const NANOSECONDS = {
  NANOSECONDS: 1n,
  MICROSECONDS: 1000n,
  MILLISECONDS: 10n ** 6n,
  SECONDS: 10n ** 9n,
  MINUTES: 60n * 10n ** 9n,
  HOURS: 3600n * 10n ** 9n,
  DAYS: 86_400n * 10n ** 9n,
};
type Unit = keyof typeof NANOSECONDS;

function inUnit(amount: unknown, from: unknown, to: Unit): bigint {
  const size = Object.entries(NANOSECONDS).find(([name]) => name === toStr(from))?.[1];
  if (size === undefined) throw illegalArgument(`${toStr(from)} is not a TimeUnit`);
  return toLong((toLong(amount) * size) / NANOSECONDS[to]);
}

const to =
  (unit: Unit) =>
  (from: EnumConstant, amount: unknown): bigint =>
    inUnit(amount, from, unit);

function arraycopy(source: unknown, from: unknown, target: unknown, at: unknown, count: unknown): void {
  const items = toList(source);
  checkRange(toInt(from), toInt(from) + toInt(count), items.length, 'Array');
  for (let index = 0; index < toInt(count); index++)
    setIndex(target, toInt(at) + index, items[toInt(from) + index]);
}

export const classes: ClassDeclaration[] = [
  {
    name: 'java.lang.System',
    statics: {
      currentTimeMillis: () => BigInt(Date.now()),
      nanoTime: () => process.hrtime.bigint(),
      lineSeparator: () => os.EOL,
      arraycopy,
      getenv(name) {
        const variables = new Map(Object.entries(process.env));
        return name === undefined
          ? new ReadOnlyMap(variables, 'The environment')
          : variables.get(toStr(name));
      },
    },
    staticsFor: (environment) => ({
      getOut: () => new PrintStream((text) => environment.logger('System.out').info(text)),
      getErr: () => new PrintStream((text) => environment.logger('System.err').warn(text)),
      getProperties: () => systemPropertiesOf(environment),
      getProperty: (name, fallback) => systemPropertiesOf(environment).get(toStr(name)) ?? fallback,
      setProperty: (name, value) =>
        callMethod(systemPropertiesOf(environment), 'put', [toStr(name), toStr(value)]),
      clearProperty: (name) => callMethod(systemPropertiesOf(environment), 'remove', [toStr(name)]),
    }),
  },
  {
    name: 'java.lang.Thread',
    isBean: true,
    statics: { sleep },
    staticsFor: (environment) => ({
      currentThread: () => ({
        javaClassName: 'java.lang.Thread',
        name: `[${environment.appName}].main`,
        id: 1n,
        toString: () => 'Thread[main]',
      }),
    }),
  },
  enumClass('java.util.concurrent.TimeUnit', Object.keys(NANOSECONDS), {
    toNanos: to('NANOSECONDS'),
    toMicros: to('MICROSECONDS'),
    toMillis: to('MILLISECONDS'),
    toSeconds: to('SECONDS'),
    toMinutes: to('MINUTES'),
    toHours: to('HOURS'),
    toDays: to('DAYS'),
    convert: (unit, amount, from) => inUnit(amount, from, unit.name as Unit),
    sleep: (unit, amount) => sleep(inUnit(amount, unit, 'MILLISECONDS')),
  }),
  loggerFactory('org.slf4j.LoggerFactory', 'getLogger'),
  loggerFactory('org.apache.log4j.Logger', 'getLogger'),
  loggerFactory('org.apache.logging.log4j.LogManager', 'getLogger'),
  loggerFactory('org.apache.commons.logging.LogFactory', 'getLog'),
];
