import { ConfigError, transformer } from '../../../sdk/index.js';

export const autoTransformer = transformer('auto-transformer', {
  doc: "Converts the payload to `returnClass`, with whichever of the application's converters fits.",
  produces: 'same',
  build({ returnClass }) {
    if (returnClass === undefined || returnClass.trim() === 'java.lang.Object') {
      throw new ConfigError('missing-attribute', '<auto-transformer> needs a returnClass other than Object');
    }
    // Every transformer converts its result to its returnClass.
    return (payload) => payload;
  },
});
