import { ConfigError } from '../../base/config-error.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { LanguageEnvironment } from '../context.js';
import type { Evaluator } from './evaluator.js';

type Loader = (name: string) => MaybePromise<Evaluator>;

const notYet: Loader = (name) => {
  throw new ConfigError('unsupported-attribute', `The "${name}" evaluator is not supported yet`);
};

/** Each is loaded when an application first uses it. */
const BUILT_IN = new Map<string, Loader>([
  ['header', async () => (await import('./properties.js')).header],
  ['headers', async () => (await import('./properties.js')).headers],
  ['headers-list', async () => (await import('./properties.js')).headersList],
  ['outboundHeaders', async () => (await import('./properties.js')).outboundHeaders],
  ['variable', async () => (await import('./properties.js')).variable],
  ['attachment', async () => (await import('./attachments.js')).attachment],
  ['attachments', async () => (await import('./attachments.js')).attachments],
  ['attachments-list', async () => (await import('./attachments.js')).attachmentsList],
  ['outboundAttachments', async () => (await import('./attachments.js')).outboundAttachments],
  ['payload', async () => (await import('./payload.js')).payload],
  ['map-payload', async () => (await import('./payload.js')).mapPayload],
  ['message', async () => (await import('./message.js')).message],
  ['context', async () => (await import('./application.js')).context],
  ['registry', async () => (await import('./application.js')).registry],
  ['endpoint', async () => (await import('./application.js')).endpoint],
  ['function', async () => (await import('./function.js')).functionEvaluator],
  ['bean', async () => (await import('./bean.js')).bean],
  ['regex', async () => (await import('./predicates.js')).regex],
  ['wildcard', async () => (await import('./predicates.js')).wildcard],
  ['payload-type', async () => (await import('./predicates.js')).payloadType],
  ['exception-type', async () => (await import('./predicates.js')).exceptionType],
  ['ognl', async () => (await import('./ognl.js')).ognl],
  ['string', async () => (await import('./nested.js')).string],
  ['mule', async () => (await import('./nested.js')).mule],
  ['xpath', async () => (await import('./xml.js')).xpath],
  ['xpath2', async () => (await import('./xml.js')).xpath2],
  ['xpath-node', async () => (await import('./xml.js')).xpathNode],
  ['xpath-branch', async () => (await import('./xml.js')).xpathBranch],
  ['jxpath', async () => (await import('./xml.js')).jxpath],
  ['json', async () => (await import('./json.js')).json],
  ['json-node', async () => (await import('./json.js')).jsonNode],
  ['groovy', async () => (await import('./groovy.js')).groovy],
  ['process', notYet],
]);

const registered = new WeakMap<LanguageEnvironment, Map<string, Evaluator>>();

/** Adds an evaluator to one application. It counts as a prefix in the expressions that are compiled from now on. */
export function registerEvaluator(
  environment: LanguageEnvironment,
  name: string,
  evaluator: Evaluator,
): void {
  if (evaluatorNames(environment).includes(name)) {
    throw new ConfigError('duplicate-name', `There is an evaluator named "${name}" already`);
  }
  registered.set(environment, (registered.get(environment) ?? new Map()).set(name, evaluator));
}

export function evaluatorNames(environment: LanguageEnvironment): string[] {
  return [...BUILT_IN.keys(), ...(registered.get(environment)?.keys() ?? [])];
}

export async function findEvaluator(
  name: string,
  environment: LanguageEnvironment,
): Promise<Evaluator | undefined> {
  return registered.get(environment)?.get(name) ?? BUILT_IN.get(name)?.(name);
}
