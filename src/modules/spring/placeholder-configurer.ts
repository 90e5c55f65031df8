import { readProperties } from '../../config/properties.js';
import { attributeOf, type XmlElement } from '../../config/xml-element.js';
import { ConfigError, parseBoolean } from '../../sdk/index.js';
import type { ResolveScope } from '../../sdk/resolve.js';
import { readPropertyFiles } from './property-files.js';

export const CONFIGURER_CLASSES: readonly string[] = [
  'org.springframework.beans.factory.config.PropertyPlaceholderConfigurer',
  'org.springframework.context.support.PropertySourcesPlaceholderConfigurer',
];

export const CONFIGURER_PROPERTIES: readonly string[] = [
  'location',
  'locations',
  'properties',
  'localOverride',
  'fileEncoding',
  'order',
  'ignoreResourceNotFound',
  'ignoreUnresolvablePlaceholders',
  'systemPropertiesModeName',
];

/** The elements that hold text. A bean cannot stand in for them, since placeholders come before any bean. */
export function leavesOf(node: XmlElement): XmlElement[] {
  if (attributeOf(node, 'ref') || attributeOf(node, 'location') || /^(ref|bean|entry)$/.test(node.name)) {
    const message = 'A bean that reads property files takes only text, lists of text and <props>';
    throw new ConfigError('unsupported-element', message, { location: node.location });
  }
  return node.children.length > 0 ? node.children.flatMap(leavesOf) : [node];
}

/** Reads the property files that a bean of one of Spring's configurer classes names. */
export function loadPlaceholders(scope: ResolveScope): void {
  if (!CONFIGURER_CLASSES.includes(scope.rawAttribute('class')?.trim() ?? '')) return;
  const leaves = (name: string): XmlElement[] =>
    scope.element.children.filter((child) => attributeOf(child, 'name')?.value === name).flatMap(leavesOf);
  const texts = (name: string): string[] =>
    leaves(name).map((leaf) => scope.expand(attributeOf(leaf, 'value') ?? leaf).trim());
  const flag = (name: string): boolean => parseBoolean(texts(name)[0] ?? 'false');

  const location = [...texts('location'), ...texts('locations')].join(',');
  const [charset] = texts('fileEncoding');
  const read = readPropertyFiles(location, scope.resources, flag('ignoreResourceNotFound'), charset);
  const local = leaves('properties').flatMap((leaf): [string, string][] => {
    const key = attributeOf(leaf, 'key')?.value;
    if (key !== undefined) return [[key, leaf.text.value.trim()]];
    const lines = Buffer.from((attributeOf(leaf, 'value') ?? leaf.text).value);
    return readProperties(lines, scope.file).map((line) => [line.key, line.value]);
  });
  scope.addPropertyFile(new Map(flag('localOverride') ? [...read, ...local] : [...local, ...read]), {
    order: Number(texts('order')[0] ?? 2 ** 31),
    ignoreUnresolvable: flag('ignoreUnresolvablePlaceholders'),
  });
}
