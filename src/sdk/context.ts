import type { Socket } from 'node:net';
import type { FaultDetails } from '../base/config-error.js';
import type { ErrorCode } from '../base/error-codes.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Resources } from '../config/resources.js';
import type { XmlElement } from '../config/xml-element.js';
import type { StepOrigin } from '../engine/processor.js';
import type { Runtime } from '../engine/runtime.js';
import type { Reach } from '../engine/source.js';
import type { LanguageEnvironment, UserClass } from '../languages/context.js';
import type { Expression } from '../languages/expression.js';
import type { Attributes, AttributeValues } from './attribute.js';
import type { Kind } from './kind.js';
import type { Transport } from './transport.js';

/** Anything with a life of its own. A failure in `prepare` or `start` fails the deployment at its element. */
export interface Service {
  /** When it starts and stops during a swap. The default is `shared`. */
  readonly reach?: Reach;
  /** Runs beside the old version, before anything is started: create folders, connect, load classes. */
  prepare?(): MaybePromise<void>;
  start?(): MaybePromise<void>;
  /** Resolves once it takes no more work. Work that it has taken goes on, under its hold. */
  stop?(): MaybePromise<void>;
  /** Runs after the last message, even if it was never started. */
  dispose?(): MaybePromise<void>;
}

export interface ListenAddress {
  readonly host: string;
  readonly port: number;
}

export interface Listening {
  /** No connection arrives once this resolves. Open ones are the module's to close. */
  close(): Promise<void>;
}

export interface ClassReference {
  readonly name: string;
  /** Runs the user's code, so it must wait for `prepare` or later. */
  load(): UserClass;
}

/** The one way from a Java class name to code. */
export interface Classes {
  find(className: string): ClassReference | undefined;
  /** Throws a `ConfigError` that says where the port of the class goes. */
  require(className: string): ClassReference;
}

/** What an element is given to build itself with. It stays usable at run time, unless a method says otherwise. */
export interface BuildContext {
  readonly origin: StepOrigin;
  readonly element: XmlElement;
  /** The element's `name`, or a label made of its place. */
  readonly name: string;
  readonly isTopLevel: boolean;
  readonly runtime: Runtime;
  readonly environment: LanguageEnvironment;
  readonly resources: Resources;
  readonly classes: Classes;

  /** While loading only. */
  warn(code: ErrorCode, message: string, details?: FaultDetails): void;
  /** While loading only: message data is never compiled. */
  compileTemplate(text: string): Promise<Expression>;
  compileBare(text: string): Promise<Expression>;
  /** Parses texts that stand for attributes, such as the parameters of a URI. It ignores any that `declared` lacks. */
  parseAttributes<A extends Attributes>(
    declared: A,
    texts: ReadonlyMap<string, string>,
  ): Promise<AttributeValues<A>>;

  /** A global element of this application or its domain. A missing one is a `ConfigError`. */
  lookUp<T>(name: string, kind: Kind<T>): Promise<T>;
  /** Checks the name now. The function works once loading is over, so two elements may refer to each other. */
  lookUpLater<T>(name: string, kind: Kind<T>): () => T;
  /** At run time, for a name that comes from a message. */
  find<T>(name: string, kind: Kind<T>): T | undefined;
  /** The application's global elements of a kind or, if it has none, its domain's. */
  all<T>(kind: Kind<T>): Promise<T[]>;
  /** One value per application for `key`, such as a default connector. */
  shared<T>(key: object | string, create: () => T): T;
  transport(scheme: string): Promise<Transport>;

  /** While loading only. Faults of the service are reported at `origin`, which is this element by default. */
  manage(service: Service, origin?: StepOrigin): void;
  /** For a service's `start`. The port stays open across swaps and crashes. Sockets arrive with half-open allowed. */
  listen(address: ListenAddress, accept: (socket: Socket) => void): Promise<Listening>;
}
