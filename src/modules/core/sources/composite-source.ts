import { element, SOURCE, some } from '../../../sdk/index.js';

export const compositeSource = element('composite-source', SOURCE, {
  doc: 'Feeds one flow from several sources.',
  children: { sources: some(SOURCE) },
  build: ({ sources }) => sources.flat(),
});
