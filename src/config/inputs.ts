import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../base/errors.js';

/** One question that loading asked of an application's folder, and a digest of the answer. */
export interface Input {
  /** Relative to the folder, with forward slashes. */
  readonly path: string;
  /** If set, the question was which files below `path` have a relative name that matches this pattern. */
  readonly listing?: string;
  readonly stamp: string;
}

const MAX_LISTING_DEPTH = 20;
export const ABSENT = 'absent';

/** Changes when the file is written, replaced, touched or given another owner, even by a copy that keeps its date. */
export function fileStamp(file: string): string {
  try {
    const stats = fs.statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs} ${stats.ino}` : ABSENT;
  } catch (error) {
    return codeOf(error) === 'EACCES' ? 'unreadable' : ABSENT;
  }
}

export function listFiles(folder: string, pattern: RegExp): string[] {
  const walk = (relative: string, depth: number): string[] => {
    let entries: fs.Dirent[];
    try {
      entries = fs.readdirSync(path.join(folder, relative), { withFileTypes: true });
    } catch {
      return [];
    }
    return entries.flatMap((entry) => {
      const name = relative + entry.name;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
      if (entry.isDirectory()) return depth < MAX_LISTING_DEPTH ? walk(`${name}/`, depth + 1) : [];
      return pattern.test(name) ? [name] : [];
    });
  };
  return walk('', 0).sort();
}

/** The inputs as the folder would answer them now. */
export function restamp(folder: string, inputs: readonly Input[]): Input[] {
  return inputs.map((input) => {
    const target = path.join(folder, input.path);
    const stamp = input.listing ? listFiles(target, new RegExp(input.listing)).join('\n') : fileStamp(target);
    return { ...input, stamp };
  });
}

/** Whether loading the folder again could give another result. */
export function hasChanged(folder: string, inputs: readonly Input[]): boolean {
  return restamp(folder, inputs).some(({ stamp }, index) => stamp !== inputs[index]?.stamp);
}
