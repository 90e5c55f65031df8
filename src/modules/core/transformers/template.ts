import { LineIndex } from '../../../base/location.js';
import { joined } from '../../../languages/expression.js';
import { decodeSavedText, decodeText } from '../../../payload/charset.js';
import { ConfigError, resource, transformer } from '../../../sdk/index.js';

export const parseTemplate = transformer('parse-template', {
  doc: 'Replaces the payload with the text of a file, in which each `#[…]` is evaluated.',
  attributes: { location: resource('The template. It is read at deployment.').required() },
  async build({ location: { file, bytes }, encoding }, context) {
    const text = encoding ? decodeText(bytes, encoding) : decodeSavedText(bytes);
    try {
      const fill = joined((await context.compileTemplate(text)).parts);
      return (_payload, _charset, event) => fill(event);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const { offset = 0, suggestion } = error.details;
      throw new ConfigError(error.code, error.message, {
        suggestion,
        location: new LineIndex(file, text).locate(offset),
      });
    }
  },
});
