import { codeOf } from './errors.js';
import { isExceptionSubclass } from './exception-hierarchy.js';

export interface ExceptionOptions {
  readonly cause?: unknown;
  /** The Mule 4 error type, such as `HTTP:CONNECTIVITY`. */
  readonly errorType?: string;
}

/** An error under the name that it has on Mule, since exception strategies choose by that name. */
export class JavaException extends Error {
  readonly errorType: string | undefined;
  declare readonly cause: JavaException | undefined;

  constructor(
    readonly javaClassName: string,
    message: string,
    { cause, errorType }: ExceptionOptions = {},
  ) {
    const javaCause = cause == null ? undefined : toJavaException(cause);
    super(message, javaCause && { cause: javaCause });
    this.errorType = errorType ?? javaCause?.errorType;
  }

  isInstanceOf(className: string): boolean {
    return isExceptionSubclass(this.javaClassName, className);
  }

  /** This exception, its cause, the cause of that, and so on. */
  get causes(): JavaException[] {
    return this.cause ? [this, ...this.cause.causes] : [this];
  }

  get rootCause(): JavaException {
    return this.cause?.rootCause ?? this;
  }

  causedBy(className: string): boolean {
    return this.causes.some((cause) => cause.isInstanceOf(className));
  }

  override toString(): string {
    return this.message ? `${this.javaClassName}: ${this.message}` : this.javaClassName;
  }
}

const CLASS_OF_SYSTEM_ERROR = new Map([
  ['ENOENT', 'java.io.FileNotFoundException'],
  ['ECONNREFUSED', 'java.net.ConnectException'],
  ['EHOSTUNREACH', 'java.net.NoRouteToHostException'],
  ['ENETUNREACH', 'java.net.NoRouteToHostException'],
  ['ECONNRESET', 'java.net.SocketException'],
  ['EPIPE', 'java.net.SocketException'],
  ['ETIMEDOUT', 'java.net.SocketTimeoutException'],
  ['ENOTFOUND', 'java.net.UnknownHostException'],
  ['EAI_AGAIN', 'java.net.UnknownHostException'],
]);

function javaClassOf(error: Error): string {
  if ('javaClassName' in error && typeof error.javaClassName === 'string') return error.javaClassName;
  const systemClass = CLASS_OF_SYSTEM_ERROR.get(codeOf(error) ?? '');
  if (systemClass) return systemClass;
  if ('syscall' in error) return 'java.io.IOException';
  if (error instanceof RangeError && error.message.includes('call stack'))
    return 'java.lang.StackOverflowError';
  return 'java.lang.RuntimeException';
}

/** Gives whatever was thrown the nearest Java name, and keeps its stack trace. */
export function toJavaException(error: unknown, causesLeft = 8): JavaException {
  if (error instanceof JavaException) return error;
  if (!(error instanceof Error)) return new JavaException('java.lang.RuntimeException', String(error));
  const cause =
    error.cause != null && causesLeft > 0 ? toJavaException(error.cause, causesLeft - 1) : undefined;
  const exception = new JavaException(javaClassOf(error), error.message || (codeOf(error) ?? ''), { cause });
  exception.stack = error.stack;
  return exception;
}
