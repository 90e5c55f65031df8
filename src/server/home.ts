import fs from 'node:fs';
import path from 'node:path';
import { codeOf, UsageError } from '../base/errors.js';
import type { ArtifactKind } from '../config/descriptor.js';

const FOLDER_OF: Readonly<Record<ArtifactKind, string>> = { app: 'apps', domain: 'domains' };

/** The folders of one server. They are Mule's, plus `.esb/` for what the server keeps for itself. */
export class Home {
  readonly root: string;

  /** With no folder given: `ESB_HOME`, `MULE_HOME`, or the current folder. */
  constructor(given?: string) {
    this.root = path.resolve(given || process.env.ESB_HOME || process.env.MULE_HOME || '.');
  }

  at(...parts: string[]): string {
    return path.join(this.root, ...parts);
  }

  artifacts(kind: ArtifactKind): string {
    return this.at(FOLDER_OF[kind]);
  }

  snapshots(kind: ArtifactKind): string {
    return this.at('.esb/snapshots', FOLDER_OF[kind]);
  }

  data(kind: ArtifactKind, name: string): string {
    return this.at('.esb/data', FOLDER_OF[kind], name);
  }

  get settingsFile(): string {
    return this.at('conf/esb.properties');
  }

  /** One folder for each host, named by the identity of its process. */
  get temporary(): string {
    return this.at('.esb/tmp');
  }

  get trash(): string {
    return this.at('.esb/trash');
  }

  create(): void {
    const open = [this.artifacts('app'), this.artifacts('domain'), this.at('conf'), this.at('logs')];
    const secret = [
      this.temporary,
      this.snapshots('app'),
      this.snapshots('domain'),
      this.at('.esb/data'),
      this.trash,
    ];
    let folder = this.root;
    try {
      for (folder of [...open, this.at('.esb')]) fs.mkdirSync(folder, { recursive: true });
      for (folder of secret) {
        fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
        fs.accessSync(folder, fs.constants.W_OK);
      }
    } catch (error) {
      throw new UsageError(`The folder ${folder} cannot be created or written to (${codeOf(error)})`);
    }
  }
}
