import { JavaException, toJavaException } from '../base/java-exception.js';
import { formatLocation } from '../base/location.js';
import type { Event } from './event.js';
import { nameByClass } from './ported-exceptions.js';
import type { StepOrigin } from './processor.js';

const MESSAGING_EXCEPTION = 'org.mule.api.MessagingException';
const MAX_LOGGED_MESSAGE = 1000;

/** An error in a flow, with the event and the element at which it arose: Mule's `MessagingException`. */
export class Failure extends JavaException {
  /** An exception strategy has had its say on logging it, so the next one does not log it again. */
  logged = false;
  /** The same, for telling the notification listeners. */
  announced = false;
  /** An exception strategy sent the message to an endpoint, although it then passed the failure on. */
  routed = false;
  /** An exception strategy decided that the source must not deliver the message again. */
  committed = false;
  /** An exception strategy dealt with it, and the flow went on. */
  handled = false;

  readonly flowName: string;

  /** An error that is a `MessagingException` already keeps its class. Any other becomes the cause of one. */
  constructor(
    readonly thrown: JavaException,
    public event: Event,
    readonly origin: StepOrigin | undefined,
  ) {
    thrown.causes.forEach(nameByClass);
    const isMessaging = thrown.isInstanceOf(MESSAGING_EXCEPTION);
    super(isMessaging ? thrown.javaClassName : MESSAGING_EXCEPTION, thrown.message, {
      cause: isMessaging ? thrown.cause : thrown,
      errorType: thrown.errorType ?? 'MULE:UNKNOWN',
    });
    this.flowName = event.flow.name;
  }

  static of(error: unknown, event: Event, origin?: StepOrigin): Failure {
    return error instanceof Failure ? error : new Failure(toJavaException(error), event, origin);
  }

  /** A few lines for the log: flow, element, file, line and causes. Never the payload. */
  describe(): string {
    const place = this.origin ? ` at <${this.origin.element}> (${formatLocation(this.origin.location)})` : '';
    const causes = this.thrown.causes.map(
      (cause, index) => `${index ? 'caused by ' : ''}${shortened(cause.toString())}`,
    );
    const heading = `Message ${this.event.message.id} failed in flow "${this.flowName}"${place}`;
    return [heading, ...causes, ...userFrames(this.rootCause)].join('\n');
  }
}

/** An exception may quote the text that it could not read. */
function shortened(text: string): string {
  return text.length > MAX_LOGGED_MESSAGE ? `${text.slice(0, MAX_LOGGED_MESSAGE)}…` : text;
}

/** The stack frames in the application's own classes. */
export function userFrames(error: Error): string[] {
  const frames = error.stack
    ?.split('\n')
    .filter((line) => /^\s+at .*[/\\][A-Z][\w$]*\.[cm]?[jt]s:\d+/.test(line));
  return (frames ?? [])
    .filter((line) => !line.includes('node_modules'))
    .slice(0, 5)
    .map((line) => line.trim());
}
