import fs from 'node:fs/promises';
import path from 'node:path';
import { syncFolder } from '../../base/durable-file.js';
import { messageOf } from '../../base/errors.js';
import { ConfigError } from '../../sdk/index.js';

/** Creates a folder and its parents, so that they survive a power cut along with what is put in them. */
export async function makeFolder(folder: string): Promise<void> {
  const first = await fs.mkdir(folder, { recursive: true });
  if (first === undefined) return;
  for (let made = folder; made.length >= first.length; made = path.dirname(made)) {
    await syncFolder(path.dirname(made));
  }
}

const { R_OK, W_OK, X_OK } = fs.constants;
const ACCESS = { read: R_OK | X_OK, written: W_OK | X_OK, 'read and written': R_OK | W_OK | X_OK };

/** For a deployment: creates the folder and checks its permissions. Gives its real path. */
export async function prepareFolder(folder: string, use: keyof typeof ACCESS): Promise<string> {
  try {
    await makeFolder(folder);
    await fs.access(folder, ACCESS[use]);
    return await fs.realpath(folder);
  } catch (error) {
    throw new ConfigError('start-failed', `The folder ${folder} cannot be ${use}: ${messageOf(error)}`);
  }
}
