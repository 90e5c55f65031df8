import { mule3 } from './application.js';

/** An application of this XML, with a class `com.acme.NAME` for each entry. A class's body alone will do. */
export function withClasses(xml, classes = {}, files = {}) {
  const sources = Object.entries(classes).map(([name, code]) => [
    `classes/com/acme/${name}.ts`,
    code.includes('export default') ? code : `export default class ${name} {\n${code}\n}`,
  ]);
  return { 'mule-config.xml': mule3(xml), ...Object.fromEntries(sources), ...files };
}

export const flow = (steps, name = 'main') => `<flow name="${name}">${steps}</flow>`;

/** Classes call `note(text)`, and the test reads the list. They run in the test's own process. */
export function notes(t) {
  const list = [];
  globalThis.note = (text) => void list.push(text);
  t.after(() => {
    globalThis.note = () => {};
  });
  return list;
}
