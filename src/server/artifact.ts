import fs from 'node:fs';
import path from 'node:path';
import type { ArtifactKind } from '../config/descriptor.js';
import type { Input } from '../config/inputs.js';
import type { MemberPlan, VersionSource } from '../host/protocol.js';
import type { Home } from './home.js';

export const ANCHOR_SUFFIX = '-anchor.txt';

/** How the holder of a port or a lease is named. */
export function ownerName({ kind, name }: Pick<MemberPlan, 'kind' | 'name'>): string {
  return `the ${kind === 'domain' ? 'domain' : 'application'} ${name}`;
}

/** An application or a domain, as the supervisor knows it. */
export class Artifact {
  readonly folder: string;
  readonly archive: string;
  readonly refusedArchive: string;
  readonly anchor: string;
  /** The last version that started. */
  readonly snapshot: string;
  readonly dataFolder: string;

  /** What the last attempt read from the folder. Undefined until there has been one, and when another is due. */
  inputs: readonly Input[] | undefined;
  /** The running version says `redeployment.enabled=false`. */
  ignoresEdits = false;
  isAnchored = false;
  /** The domain that an application last asked for. */
  domainName: string | undefined;
  /** Why the last attempt failed. */
  failure: string | undefined;

  constructor(
    readonly kind: ArtifactKind,
    readonly name: string,
    home: Home,
  ) {
    this.folder = path.join(home.artifacts(kind), name);
    this.archive = `${this.folder}.zip`;
    this.refusedArchive = `${this.archive}.refused`;
    this.anchor = this.folder + ANCHOR_SUFFIX;
    this.snapshot = path.join(home.snapshots(kind), `${name}.json`);
    this.dataFolder = home.data(kind, name);
  }

  /** How log lines name it. */
  get label(): string {
    return this.kind === 'domain' ? `${this.name} (domain)` : this.name;
  }

  get hasSnapshot(): boolean {
    return fs.existsSync(this.snapshot);
  }

  plan(source: VersionSource = { snapshot: this.snapshot }): MemberPlan {
    return { kind: this.kind, name: this.name, appHome: this.folder, dataFolder: this.dataFolder, source };
  }
}
