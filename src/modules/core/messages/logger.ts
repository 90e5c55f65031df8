import { joined } from '../../../languages/expression.js';
import { andThen, expression, oneOf, processor, text } from '../../../sdk/index.js';

export const logger = processor('logger', {
  doc: "Writes a line to the application's log.",
  attributes: {
    message: expression("The text. Without it, the message's type and properties are described."),
    level: oneOf(['ERROR', 'WARN', 'INFO', 'DEBUG', 'TRACE'], 'The level.').default('DEBUG'),
    category: text('The category, by which levels are configured.').default(
      'org.mule.api.processor.LoggerMessageProcessor',
    ),
  },
  build({ message, level, category }, { environment }) {
    const log = environment.logger(category);
    const line = message?.source ? joined(message.parts) : undefined;
    return (event) => {
      if (!log.isEnabled(level)) return undefined;
      return andThen(line ? line(event) : event.message.toString(), (result) => log.log(level, result));
    };
  },
});
