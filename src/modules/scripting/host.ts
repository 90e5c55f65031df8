import { declareClass, toMap, toStr } from '../../languages/jdk/index.js';
import type { ScriptHost } from '../../languages/scripts/context-objects.js';
import { toBytes, toText } from '../../payload/conversions.js';
import { Message } from '../../payload/message.js';
import { type BuildContext, type Event, MessageView, muleEvent } from '../../sdk/index.js';
import type { MessageProperties, MuleContext } from '../../sdk/ported/api.js';

const EVENT_CONTEXT = 'org.mule.DefaultMuleEventContext';

/** The flows and endpoints that one run of a script can reach. It is also the script's `eventContext` and client. */
export class FlowHost implements ScriptHost {
  stopsFlow = false;

  constructor(
    readonly event: Event,
    readonly context: BuildContext,
    private readonly muleContext: MuleContext,
  ) {}

  get javaClassName(): string {
    return EVENT_CONTEXT;
  }

  get eventContext(): unknown {
    return this;
  }

  get client(): unknown {
    return this;
  }

  flowNamed(name: string): unknown {
    return this.muleContext.getRegistry().lookupFlowConstruct(name);
  }

  async call(
    method: 'send' | 'dispatch',
    endpoint: unknown,
    content: unknown,
    properties: unknown,
  ): Promise<Message | undefined> {
    const payload = content instanceof Message ? new MessageView(this.event, content) : content;
    const entries = Array.from(toMap(properties ?? new Map()), ([name, value]) => [toStr(name), value]);
    const reply = await this.muleContext
      .getClient()
      [method](toStr(endpoint), payload, Object.fromEntries(entries) as MessageProperties);
    return MessageView.unwrap(reply);
  }
}

const payloadText = ({ event }: FlowHost, charset: unknown = event.encoding): string =>
  toText(event.message.payload, toStr(charset));
const payloadBytes = ({ event }: FlowHost): Buffer => toBytes(event.message.payload, event.encoding);

declareClass<FlowHost>({
  name: EVENT_CONTEXT,
  methods: {
    getMessage: ({ event }) => event.message,
    getEvent: ({ event, context }) => muleEvent(event, context),
    getEncoding: ({ event }) => event.encoding,
    getFlowConstruct: ({ event }) => ({
      javaClassName: 'org.mule.api.construct.FlowConstruct',
      name: event.flow.name,
    }),
    getMessageAsString: payloadText,
    transformMessageToString: payloadText,
    getMessageAsBytes: payloadBytes,
    transformMessageToBytes: payloadBytes,
    isStopFurtherProcessing: (self) => self.stopsFlow,
    setStopFurtherProcessing(self, stops) {
      self.stopsFlow = stops === true;
    },
    sendEvent: (self, message, endpoint) => self.call('send', endpoint, message, null),
    dispatchEvent: (self, message, endpoint) => self.call('dispatch', endpoint, message, null),
    send: (self, endpoint, content, properties) => self.call('send', endpoint, content, properties),
    dispatch: (self, endpoint, content, properties) => self.call('dispatch', endpoint, content, properties),
  },
});
