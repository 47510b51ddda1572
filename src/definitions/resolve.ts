import { bundledFiles } from './bundled';
import { Discovery, type FoundFile, type Origin, type Owner, type SiteLayout } from './discovery';
import type { FileWatch } from './file-watch';
import { fingerprintEntities } from './fingerprints';
import { namingProblems } from './folder-check';
import { LinkCheck } from './link-check';
import { mergeParts } from './merge';
import type { Definitions } from './model';
import type { DefinitionPart } from './part';
import type { Problem } from './problem';
import { FILE_KINDS } from './readers/definition-file';
import { Slot, type SourceState } from './slot';

export interface LoadedDefinitions {
  readonly definitions: Definitions;
  readonly problems: readonly Problem[];
  readonly sources: readonly Source[];
  /** Of active plugins and themes only, so a `@function` of a kept definition may not exist. */
  readonly hookFiles: readonly string[];
  /** Entity → a hash that changes when its stored files may. */
  readonly fingerprints: ReadonlyMap<string, string>;
  /** A schema.yml is broken and has no last good version, so its secrets are unknown. */
  readonly unsafe: boolean;
}

export interface Source {
  /** `wordpress`, `plugins/<slug>`, `themes/<slug>`, `mu-plugins`, `site` or `site/wordpress`. */
  readonly owner: string;
  /** `schema.yml`, `hooks.php` and so on. */
  readonly file: string;
  readonly path: string;
  readonly origin: Origin;
  readonly state: SourceState;
}

/** What outlasts a change of the files. */
export interface Memory {
  /** The owners with definitions that have ever been active. */
  readonly owners: readonly string[];
  /** `<owner>/<kind>` → the version that was last in force without a problem. */
  readonly files: ReadonlyMap<string, FoundFile>;
}

export interface Resolution {
  readonly loaded: LoadedDefinitions;
  readonly memory: Memory;
}

/** Finds, reads, checks and merges everything. */
export function resolveDefinitions(layout: SiteLayout, memory: Memory, watch: FileWatch): Resolution {
  const resolver = new Resolver(new Discovery(layout, watch, bundledFiles()), memory);
  return resolver.resolve();
}

class Resolver {
  private readonly slots: Slot[] = [];
  private readonly dormant: DefinitionPart[] = [];
  private readonly problems: Problem[] = [];
  private readonly sources: Source[] = [];
  private readonly hooks: FoundFile[] = [];

  constructor(private readonly discovery: Discovery, private readonly memory: Memory) {}

  resolve(): Resolution {
    const owners = this.discovery.owners(this.memory.owners);
    for (const owner of owners) {
      if (owner.active || this.memory.owners.includes(owner.id)) this.addOwner(owner);
      else this.addSecretsOf(new Slot(owner, 'schema', this.discovery.find(owner, 'schema'), null));
    }
    const links = new LinkCheck(this.partsInForce(), [...this.dormant]);
    for (const owner of owners) {
      for (const slot of this.slots) {
        if (slot.owner.id === owner.id) this.check(slot, links);
      }
      if (owner.active) this.addHooks(owner);
    }
    const definitions = mergeParts(this.partsInForce(), [...this.dormant]);
    return {
      loaded: {
        definitions,
        problems: [...this.problems],
        sources: [...this.sources],
        hookFiles: this.hooks.map((file) => file.path),
        fingerprints: fingerprintEntities(definitions, this.hooks.map((file) => file.bytes ?? '')),
        unsafe: this.slots.some((slot) => slot.isUnsafe()),
      },
      memory: this.nextMemory(),
    };
  }

  private addOwner(owner: Owner): void {
    for (const kind of FILE_KINDS) {
      const slot = new Slot(owner, kind, this.discovery.find(owner, kind), this.memory.files.get(`${owner.id}/${kind}`) ?? null);
      if (slot.file() === null) continue;
      this.addSecretsOf(slot);
      // Deactivating a plugin ends the trouble with a file of it that never read.
      if (owner.active || slot.partInForce() !== null) this.slots.push(slot);
    }
    if (!owner.active) return;
    for (const problem of namingProblems([...owner.siteFiles, ...owner.ownFiles])) this.problems.push(problem);
  }

  private addHooks(owner: Owner): void {
    const hooks = this.discovery.findHooks(owner);
    if (hooks === null) return;
    const readable = hooks.bytes !== null;
    if (readable) this.hooks.push(hooks);
    else this.problems.push({ path: hooks.path, line: 1, message: 'The file cannot be read. Check its permissions.' });
    this.sources.push({ owner: owner.id, file: 'hooks.php', path: hooks.path, origin: hooks.origin, state: readable ? 'current' : 'broken' });
  }

  private addSecretsOf(slot: Slot): void {
    for (const part of slot.partsWithSecrets()) this.dormant.push(part);
  }

  private check(slot: Slot, links: LinkCheck): void {
    slot.checkLinks(links);
    for (const problem of slot.problems()) this.problems.push(problem);
    const file = slot.file();
    if (file === null) return;
    this.sources.push({ owner: slot.owner.id, file: `${slot.kind}.yml`, path: file.path, origin: file.origin, state: slot.state() });
  }

  private partsInForce(): readonly DefinitionPart[] {
    const parts: DefinitionPart[] = [];
    for (const slot of this.slots) {
      const part = slot.partInForce();
      if (part !== null) parts.push(part);
    }
    return parts;
  }

  private nextMemory(): Memory {
    const owners = new Set<string>();
    const files = new Map<string, FoundFile>();
    for (const slot of this.slots) {
      const file = slot.toRemember();
      owners.add(slot.owner.id);
      if (file === null) continue;
      files.set(`${slot.owner.id}/${slot.kind}`, file.origin === 'bundled' ? { origin: 'bundled', path: file.path, bytes: '' } : file);
    }
    return { owners: [...owners], files };
  }
}
