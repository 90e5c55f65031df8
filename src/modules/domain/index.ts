import { element, type Module, MULE_NAMESPACE_BASE, SETTING, text } from '../../sdk/index.js';

const muleDomain = element('mule-domain', SETTING, {
  doc: "The root of `mule-domain-config.xml`. The domain's applications can refer to the global elements in it.",
  container: true,
  attributes: { version: text('The Mule version that the file was written for. It is a note only.') },
  build: () => undefined,
});

const doc = 'Connectors and configurations that several applications share.';

export const modules: Module[] = [
  { namespace: `${MULE_NAMESPACE_BASE}/domain`, prefix: 'domain', doc, elements: [muleDomain] },
  { namespace: `${MULE_NAMESPACE_BASE}/ee/domain`, prefix: 'ee-domain', doc, elements: [muleDomain] },
];
