import { readProperties } from '../../config/properties.js';
import type { Resources } from '../../config/resources.js';

/** `location` names files, separated by commas. A later one wins. */
export function readPropertyFiles(
  location: string,
  resources: Resources,
  mayBeMissing: boolean,
  charset?: string,
): Map<string, string> {
  const properties = new Map<string, string>();
  for (const name of location.split(',').filter((each) => each.trim())) {
    const found = mayBeMissing ? resources.find(name) : resources.require(name);
    const read = found ? readProperties(found.bytes, found.file, charset) : [];
    for (const { key, value } of read) properties.set(key, value);
  }
  return properties;
}
