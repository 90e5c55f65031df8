import { child, type Element, element, invalidValue, many, text } from '../../../sdk/index.js';
import { BUILDER, HEADER_CHILDREN, PARAMETER_CHILDREN } from '../builders.js';

export const requestBuilder = element('request-builder', BUILDER, {
  doc: 'The headers and parameters of a request. Other builders take in a global one with `<http:builder ref>`.',
  global: 'named',
  topLevelOnly: true,
  children: { parameters: many(...HEADER_CHILDREN, ...PARAMETER_CHILDREN) },
  build: ({ parameters }) => parameters.flat(),
});

export type StatusTest = (status: number) => boolean;

function parseStatuses(list: string): StatusTest {
  const ranges = list.split(',').map((item) => {
    const [, low, high = low] = /^\s*(\d+)\s*(?:\.\.\s*(\d+)\s*)?$/.exec(item) ?? [];
    if (low === undefined) throw invalidValue(list, 'a list of statuses and ranges, such as 200,400..404');
    return { low: Number(low), high: Number(high) };
  });
  return (status) => ranges.some(({ low, high }) => status >= low && status <= high);
}

function validator(name: string, doc: string, listedAreAccepted: boolean): Element<StatusTest> {
  return child(name, {
    doc,
    attributes: {
      values: text('Statuses and ranges, such as `200,400..404`.').required().map(parseStatuses),
    },
    build:
      ({ values }) =>
      (status) =>
        values(status) === listedAreAccepted,
  });
}

export const VALIDATORS: Element<StatusTest>[] = [
  validator('success-status-code-validator', 'Fails the message unless the status is listed.', true),
  validator('failure-status-code-validator', 'Fails the message if the status is listed.', false),
];
