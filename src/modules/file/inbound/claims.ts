import { statIfPresent } from '../moves.js';
import { numbered } from '../paths.js';
import type { Listing } from './listing.js';

/*
 * What the pollers of this process know of each other. All paths are real ones, so that two spellings of a folder
 * are one folder.
 */

const claimed = new Set<string>();

/** Reserves a path for one message. Gives false if another has it. */
export function claim(file: string): boolean {
  if (claimed.has(file)) return false;
  claimed.add(file);
  return true;
}

export function isClaimed(file: string): boolean {
  return claimed.has(file);
}

export function unclaim(file: string): void {
  claimed.delete(file);
}

export const polledListings: Set<Listing> = new Set();

/** Whether a file of this name is some endpoint's input, which nothing may be moved over. */
export function isInput(file: string): boolean {
  return Array.from(polledListings).some((listing) => listing.covers(file));
}

/** Claims `wanted` or, if a file or a claim has that name, the first numbered form of it that is free. */
export async function claimFreeName(wanted: string): Promise<string> {
  for (let number = 0; ; number++) {
    const file = numbered(wanted, number);
    if (!claim(file)) continue;
    let isFree = false;
    try {
      isFree = !(await statIfPresent(file));
    } finally {
      if (!isFree) unclaim(file);
    }
    if (isFree) return file;
  }
}
