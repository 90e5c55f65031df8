import { toText } from '../../../payload/conversions.js';
import { type BuildContext, JavaException, type Processor } from '../../../sdk/index.js';

const MAX_LOGGED = 100;

export function logging({ runtime }: BuildContext): Processor {
  const log = runtime.logs.logger('org.mule.component.simple.LogComponent');
  return ({ message, flow, encoding }) => {
    const content = toText(message.payload, encoding);
    const shown =
      content.length > MAX_LOGGED
        ? `${content.slice(0, MAX_LOGGED)}...[${MAX_LOGGED} of ${content.length}]`
        : content;
    log.info(`Message received in service: ${flow.name}. Content is: '${shown}'`);
  };
}

export function refusing(): Processor {
  return ({ flow }) => {
    const message = `This service cannot receive messages. Service is: ${flow.name}`;
    const cause = new JavaException('java.lang.UnsupportedOperationException', message);
    throw new JavaException('org.mule.component.ComponentException', message, { cause });
  };
}

/** With no data, the payload becomes its own text. */
export function answering(data: string | undefined): Processor {
  return ({ message, encoding }) => message.setPayload(data ?? toText(message.payload, encoding));
}

const PACKAGE = 'org.mule.component.simple';

export const SIMPLE_COMPONENTS: ReadonlyMap<string, (context: BuildContext) => Processor> = new Map([
  [`${PACKAGE}.EchoComponent`, logging],
  [`${PACKAGE}.LogComponent`, logging],
  [`${PACKAGE}.NullComponent`, refusing],
  [`${PACKAGE}.PassThroughComponent`, () => () => undefined],
  [`${PACKAGE}.StaticComponent`, () => answering(undefined)],
]);
