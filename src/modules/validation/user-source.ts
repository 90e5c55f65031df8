import {
  type Attributes,
  type AttributeValues,
  andThen,
  BEAN,
  type BuildContext,
  beanWith,
  ConfigError,
  callUser,
  javaClass,
  type MaybePromise,
  reference,
  userObject,
} from '../../sdk/index.js';

export const SOURCE_ATTRIBUTES = {
  class: javaClass('The ported class. One instance serves all messages.'),
  ref: reference(BEAN, 'A bean to use instead.'),
} satisfies Attributes;

export type UserMethod = (...parameters: unknown[]) => MaybePromise<unknown>;

/** A method of the object that `class` or `ref` names. */
export function userMethod(
  { class: type, ref }: AttributeValues<typeof SOURCE_ATTRIBUTES>,
  name: string,
  context: BuildContext,
): UserMethod {
  const get = type
    ? userObject(type, [], context, { methods: [name] })
    : ref && beanWith(ref, [name], context);
  if (!get || (type && ref)) {
    throw new ConfigError('invalid-value', `<${context.origin.element}> needs either class or ref`);
  }
  return (...parameters) => andThen(get(), (instance) => callUser(instance, name, ...parameters));
}
