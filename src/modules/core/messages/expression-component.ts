import { LineIndex } from '../../../base/location.js';
import { decodeSavedText } from '../../../payload/charset.js';
import { andThen, bareExpression, ConfigError, processor, resource } from '../../../sdk/index.js';

export const expressionComponent = processor('expression-component', {
  doc: 'Runs MEL statements for their effects. Their last value does not become the payload.',
  attributes: {
    file: resource('A file that holds the statements.').map(async ({ file, bytes }, context) => {
      const source = decodeSavedText(bytes);
      try {
        return await context.compileBare(source);
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
        const location = new LineIndex(file, source).locate(error.details.offset ?? 0);
        throw new ConfigError(error.code, error.message, { ...error.details, location });
      }
    }),
  },
  content: bareExpression('The statements.'),
  build({ file, content }) {
    const statements = file ?? content;
    if (!statements || (file && content)) {
      throw new ConfigError(
        'invalid-value',
        '<expression-component> needs statements inside it or a file, and not both',
      );
    }
    return (event) => andThen(statements(event), () => undefined);
  },
});
