import { javaClassName } from '../../../base/values.js';
import {
  andThen,
  BEAN,
  ConfigError,
  callWithValues,
  convertersOf,
  deploying,
  type Element,
  type Event,
  java,
  lateReference,
  type MaybePromise,
  mapInOrder,
  methodOf,
  processor,
  takeResult,
  text,
} from '../../../sdk/index.js';

/** Splits at the commas that stand outside any `#[…]`. */
function splitArguments(written: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of written.matchAll(/#\[|[^]/g)) {
    if (token === '#[' || (token === '[' && depth > 0)) depth++;
    else if (token === ']' && depth > 0) depth--;
    if (token === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return written.trim() ? parts.map((part) => part.trim()) : [];
}

export const invoke: Element = processor('invoke', {
  doc: 'Calls a method of a bean. Its result, if it has one, becomes the payload.',
  global: 'named',
  attributes: {
    'object-ref': lateReference(BEAN, 'The bean.').required(),
    method: text('The method.').required(),
    methodArguments: text('Texts or expressions, separated by commas.')
      .default('')
      .map((written, context) =>
        mapInOrder(splitArguments(written), (part) => context.compileTemplate(part)),
      ),
    methodArgumentTypes: text('The classes that the arguments are converted to, separated by commas.').map(
      (written, { environment }) =>
        mapInOrder(written.split(','), (name) => convertersOf(environment).to(name)),
    ),
  },
  build({ 'object-ref': bean, method, methodArguments, methodArgumentTypes: conversions }, context) {
    if (conversions && conversions.length !== methodArguments.length) {
      const message = `There are ${conversions.length} types for ${methodArguments.length} arguments`;
      throw new ConfigError('invalid-value', message, { attribute: 'methodArgumentTypes' });
    }
    context.manage({
      prepare: () =>
        deploying(async () => {
          const target = await bean()();
          if (java().findMethod(target, method)) return;
          throw new ConfigError('start-failed', `${javaClassName(target)} has no method ${method}`);
        }),
    });
    const valuesFor = (event: Event): MaybePromise<unknown[]> =>
      mapInOrder(Array.from(methodArguments.entries()), ([index, argument]) => {
        const convert = conversions?.[index];
        return convert
          ? andThen(argument(event), (value) => convert(value, event.encoding, event))
          : argument(event);
      });
    const call = (target: unknown, values: unknown[], event: Event): MaybePromise<unknown> =>
      context.environment.hasClass(javaClassName(target)) && methodOf(target, method)
        ? callWithValues(target as object, method, values, event, context)
        : // The JDK's `void` methods give null.
          andThen(java().callMethod(target, method, values), (result) => result ?? undefined);
    return (event) =>
      andThen(bean()(), (target) =>
        andThen(
          andThen(valuesFor(event), (values) => call(target, values, event)),
          (result) => takeResult(result, event),
        ),
      );
  },
});
