import { decodeSavedText } from '../../../payload/charset.js';
import { COMPONENT, child, type Element, element, optional, resource, text } from '../../../sdk/index.js';
import { INTERCEPTORS, intercepted } from './interceptors.js';
import { answering, logging, refusing } from './simple.js';

const returnData = child('return-data', {
  doc: 'What a static component answers with.',
  attributes: { file: resource('A file that holds the text.') },
  content: text('The text.'),
  build: ({ file, content }) => (file ? decodeSavedText(file.bytes) : content?.trim()),
});

const FIXED = [
  ['echo-component', 'Logs the start of the payload, and answers with the message.', logging],
  ['log-component', 'Logs the start of the payload, and passes the message on.', logging],
  ['null-component', 'Fails every message.', refusing],
] as const;

export const simpleComponents: Element[] = [
  ...FIXED.map(([name, doc, create]) =>
    element(name, COMPONENT, {
      doc,
      children: INTERCEPTORS,
      build: ({ interceptors }, context) => intercepted(create(context), interceptors, context),
    }),
  ),
  element('static-component', COMPONENT, {
    doc: 'Answers with a fixed text.',
    children: { ...INTERCEPTORS, data: optional(returnData) },
    build: ({ interceptors, data }, context) => intercepted(answering(data), interceptors, context),
  }),
];
