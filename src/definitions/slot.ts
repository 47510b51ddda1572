import type { FoundFile, Owner } from './discovery';
import type { LinkCheck } from './link-check';
import type { DefinitionPart } from './part';
import type { Problem } from './problem';
import { type FileKind, readDefinitionFile } from './readers/definition-file';

/** `kept`: its plugin or theme is no longer active. `last-good`: the file is broken now. `broken`: not in force. */
export type SourceState = 'current' | 'kept' | 'last-good' | 'broken';

interface Version {
  readonly file: FoundFile;
  readonly part: DefinitionPart;
}

/** One of an owner's four files: decides which version of it is in force. */
export class Slot {
  private readonly versions: readonly Version[];
  private readonly lastGood: Version | null;
  private linkProblems: readonly Problem[] = [];
  private losesSecrets = false;

  /** `found` is best first. `remembered` is the version that was last in force without a problem. */
  constructor(readonly owner: Owner, readonly kind: FileKind, found: readonly FoundFile[], remembered: FoundFile | null) {
    const files = withRemembered(owner, found, remembered);
    this.versions = files.map((file) => this.read(file));
    if (remembered === null) {
      this.lastGood = null;
    } else {
      // A bundled file is taken from this build, not from the one that remembered it.
      const same = this.versions.find((version) => (
        version.file.path === remembered.path && (remembered.origin === 'bundled' || version.file.bytes === remembered.bytes)
      ));
      this.lastGood = same ?? this.read(remembered);
    }
  }

  checkLinks(links: LinkCheck): void {
    const newest = this.versions[0];
    if (newest === undefined || newest.part.problems.length > 0) return;
    this.linkProblems = links.problemsOf(newest.part);
    this.losesSecrets = this.linkProblems.length > 0 && links.losesSecrets(newest.part);
  }

  problems(): readonly Problem[] {
    return [...(this.versions[0]?.part.problems ?? []), ...this.linkProblems];
  }

  partInForce(): DefinitionPart | null {
    return this.inForce()?.part ?? null;
  }

  /** Secrets count even where the rest does not: in a broken file as far as it reads, and always in a bundled one. */
  partsWithSecrets(): readonly DefinitionPart[] {
    return this.versions.filter((version, index) => index === 0 || version.file.origin === 'bundled').map((version) => version.part);
  }

  /** Whether the file may name secrets that nobody knows. */
  isUnsafe(): boolean {
    if (this.kind !== 'schema' || this.lastGood !== null) return false;
    return this.losesSecrets || (this.versions[0]?.part.problems.length ?? 0) > 0;
  }

  toRemember(): FoundFile | null {
    return (this.problems().length === 0 ? this.versions[0]?.file : this.lastGood?.file) ?? null;
  }

  /** The file to list: the one in force, else the broken one. */
  file(): FoundFile | null {
    return this.inForce()?.file ?? this.versions[0]?.file ?? null;
  }

  state(): SourceState {
    if (this.inForce() === null) return 'broken';
    if (this.problems().length > 0 && this.lastGood !== null) return 'last-good';
    return this.owner.active ? 'current' : 'kept';
  }

  private inForce(): Version | null {
    if (this.problems().length > 0 && this.lastGood !== null) return this.lastGood;
    return this.versions.find((version) => version.part.problems.length === 0) ?? null;
  }

  private read(file: FoundFile): Version {
    return { file, part: readDefinitionFile(this.kind, file.path, file.bytes) };
  }
}

/** A file that went away with its plugin stays in force. One that was deleted from an active plugin does not. */
function withRemembered(owner: Owner, found: readonly FoundFile[], remembered: FoundFile | null): readonly FoundFile[] {
  if (remembered === null || remembered.origin !== 'own' || (owner.active && owner.installed)) return found;
  return found.some((file) => file.origin !== 'bundled') ? found : [remembered, ...found];
}
