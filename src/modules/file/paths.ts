import { existsSync } from 'node:fs';
import path from 'node:path';
import { isInside } from '../../base/paths.js';
import { joined } from '../../languages/expression.js';
import { percentDecoded } from '../../sdk/endpoint-address.js';
import {
  type Attribute,
  andThen,
  attribute,
  type BuildContext,
  type Event,
  type Expression,
  invalidValue,
  JavaException,
  type MaybePromise,
  text,
} from '../../sdk/index.js';

const WINDOWS_ROOT = /^(?:\/?[a-z]:[/\\]|\\\\)/i;

/** Works out a path for a message. The message cannot make it climb out of what the configuration wrote. */
export type PathPattern = (event: Event) => MaybePromise<string>;

/** Backslashes are separators on every system, and a drive loses the slash that a URI puts before it. */
function portable(written: string): string {
  return written.replaceAll('\\', '/').replace(/^\/(?=[a-z]:\/)/i, '');
}

/** The `path` of an endpoint is a part of a URI, which the directory attributes are not. */
export function fromUri(written: string): string {
  return percentDecoded(written.replace(/^file:\/\//, ''));
}

/**
 * A relative folder starts at the server's working directory, as on Mule. One under `src/` in a source project
 * starts at the project, as it does in the IDE that the project was written for.
 */
export function absoluteFolder(written: string, { environment }: BuildContext): string {
  const { appHome, systemProperties } = environment;
  const folder = portable(written);
  const isInProject = /^(?:\.\/)?src\//.test(folder) && existsSync(path.join(appHome, 'src'));
  return path.resolve(isInProject ? appHome : (systemProperties.get('user.dir') ?? '.'), folder);
}

export function warnOfForeignPath(written: string, context: BuildContext): void {
  if (process.platform === 'win32' || !WINDOWS_ROOT.test(written)) return;
  const meaning = absoluteFolder(written, context);
  context.warn('invalid-value', `"${written}" is a Windows path. On this system it means ${meaning}`);
}

/** A folder that is the same for all messages. */
export function fixedFolder(
  doc: string,
  decode: (written: string) => string = (written) => written,
): Attribute<string | undefined> {
  return text(doc).map((written, context) => {
    if (written.includes('#[')) throw invalidValue(written, 'a fixed folder: it cannot hold an expression');
    if (written.trim() === '') throw invalidValue(written, 'the name of a folder');
    warnOfForeignPath(written.trim(), context);
    return absoluteFolder(decode(written.trim()), context);
  });
}

/** Mule's filename parser takes `[…]` for `#[…]` in a pattern that has none of the latter. */
export function namePattern(doc: string): Attribute<Expression | undefined> {
  return attribute({
    type: 'text or expression',
    doc,
    parse: (pattern, context) =>
      context.compileTemplate(pattern.includes('#[') ? pattern : pattern.replace(/\[[^\]]+\]/g, '#$&')),
  });
}

function climbs(name: string): number {
  return name.split(/[/\\]/).filter((segment) => segment.trimEnd() === '..').length;
}

function refusal(name: string, reason: string): JavaException {
  return new JavaException(
    'java.io.IOException',
    `The path ${JSON.stringify(name.slice(0, 300))} ${reason}`,
    {
      errorType: 'FILE:ILLEGAL_PATH',
    },
  );
}

/** Refuses a path that climbs with `..` more often than the configuration's own text does. */
export function confined(name: string, allowedClimbs = 0): string {
  if (name.includes('\0')) throw refusal(name, 'holds a NUL character');
  if (climbs(name) > allowedClimbs) throw refusal(name, 'would leave the configured directory');
  return name;
}

export function confinedPattern(
  { parts }: Expression,
  decode: (literal: string) => string = (literal) => literal,
): PathPattern {
  const decoded = parts.map((part) => (typeof part === 'string' ? decode(part).replaceAll('\\', '/') : part));
  const allowedClimbs = climbs(decoded.map((part) => (typeof part === 'string' ? part : '_')).join(''));
  const evaluate = joined(decoded);
  return (event) => andThen(evaluate(event), (name) => confined(name, allowedClimbs));
}

/** `name` may have subfolders. It counts from `folder` even if it starts with a slash. */
export function fileIn(folder: string, name: string): string {
  if (/(?:^|\/)\.{0,2}$/.test(name)) throw refusal(name, 'does not end in a file name');
  return path.join(folder, name);
}

/** A folder that a message names, absolutely or not. It must be `base`, or lie below it. */
export function folderIn(base: string, name: string): string {
  const folder = path.resolve(base, confined(name));
  if (folder === base || isInside(base, folder)) return folder;
  throw refusal(name, 'would leave the configured directory');
}

/** `report.csv`, then `report-1.csv`, and so on. */
export function numbered(file: string, number: number): string {
  const { dir, name, ext } = path.parse(file);
  return number === 0 ? file : path.join(dir, `${name}-${number}${ext}`);
}
