import type { Definitions, EntityDefinition, Junction } from '../definitions/model';
import { DATABASE_FOLDER } from '../store/checkout';
import { EntityRules } from './entity-rules';
import { EntityTable, MAIN_SITE, sitePrefix, splitTableName } from './entity-table';

/** The rows of a table go into the file of `table` whose key is in `column`. */
export interface Owner {
  readonly column: string;
  readonly table: EntityTable;
}

/** A table of which history holds something. */
export interface TrackedTable {
  readonly name: string;
  readonly siteId: number;
  /** The entity's name, or a junction table's without prefix. */
  readonly label: string;
  /** Null for a junction table. */
  readonly rules: EntityRules | null;
  readonly owners: readonly Owner[];
}

/** Which tables the definitions cover on this site or network, and where their rows go. */
export class Catalog {
  private readonly rules = new Map<string, EntityRules>();
  private readonly tables = new Map<string, EntityTable>();
  private readonly trackedByName = new Map<string, TrackedTable | null>();
  private readonly childTables = new Map<string, readonly EntityTable[]>();
  private readonly referenced = new Set<string>();

  constructor(
    readonly definitions: Definitions,
    readonly basePrefix: string,
    readonly isNetwork: boolean,
  ) {
    for (const entity of definitions.entities.values()) {
      for (const target of entity.references.values()) this.referenced.add(target);
      for (const junction of entity.junctions) {
        this.referenced.add(entity.name);
        this.referenced.add(junction.target);
      }
    }
  }

  /** Null for an entity that no definition describes. */
  table(entity: string, siteId: number): EntityTable | null {
    const known = this.tables.get(`${siteId} ${entity}`);
    if (known !== undefined) return known;
    const definition = this.definitions.entities.get(entity);
    return definition === undefined ? null : this.tableOf(definition, siteId);
  }

  /** The tables of one site whose rows have files. The main site has the network's too. */
  fileTables(siteId: number): readonly EntityTable[] {
    return this.entitiesOn(siteId)
      .filter((entity) => !this.isEmbedded(entity))
      .map((entity) => this.tableOf(entity, siteId));
  }

  /** The tables whose rows are kept inside this table's files. */
  children(owner: EntityTable): readonly EntityTable[] {
    const key = `${owner.siteId} ${owner.entity}`;
    const children =
      this.childTables.get(key) ??
      [...this.definitions.entities.values()]
        .filter((entity) => parentEntity(entity) === owner.entity && this.isEmbedded(entity))
        .map((entity) => this.tableOf(entity, owner.siteId));
    this.childTables.set(key, children);
    return children;
  }

  /** The M:N references that this table's files hold. */
  junctions(owner: EntityTable): readonly Junction[] {
    return owner.rules.definition.junctions.filter((junction) => !junction.virtual);
  }

  /** The tables that hold what this table's files hold, without prefix. */
  tablesOfFiles(owner: EntityTable): readonly string[] {
    return [
      owner.rules.definition.table,
      ...this.children(owner).map((child) => child.rules.definition.table),
      ...this.junctions(owner).map((junction) => junction.table),
    ];
  }

  /** A row that others refer to needs a VPID, and so a file of its own even if it has a parent. */
  isEmbedded(entity: EntityDefinition): boolean {
    const parent = this.definitions.entities.get(parentEntity(entity) ?? '');
    return parent !== undefined && parent.network === entity.network && !this.referenced.has(entity.name);
  }

  tracked(name: string): TrackedTable | null {
    if (!this.trackedByName.has(name)) this.trackedByName.set(name, this.findTracked(name));
    return this.trackedByName.get(name) ?? null;
  }

  /** The table with files that has this name in the database. */
  fileTable(name: string): EntityTable | null {
    const owner = this.tracked(name)?.owners[0]?.table;
    return owner !== undefined && owner.name === name ? owner : null;
  }

  /** The table whose file a path in Git would be. */
  tableAt(path: string): EntityTable | null {
    if (!path.startsWith(`${DATABASE_FOLDER}/`) || !path.endsWith('.ini')) return null;
    const parts = /^(?:sites\/([1-9]\d{0,8})\/)?([^/]+)\/[^/]+\/[^/]+$/.exec(path.slice(DATABASE_FOLDER.length + 1));
    if (parts === null) return null;
    const site = parts[1] ?? '';
    const table = this.fileTable(sitePrefix(this.basePrefix, site === '' ? MAIN_SITE : parseInt(site, 10)) + (parts[2] ?? ''));
    return table !== null && path.startsWith(`${table.folder()}/`) ? table : null;
  }

  private findTracked(name: string): TrackedTable | null {
    const parts = splitTableName(name, this.basePrefix, this.isNetwork);
    return parts === null ? null : this.trackedOn(parts.siteId, parts.unprefixed);
  }

  private trackedOn(siteId: number, unprefixed: string): TrackedTable | null {
    const owners: Owner[] = [];
    let label = '';
    for (const entity of this.entitiesOn(siteId)) {
      if (entity.table.toLowerCase() === unprefixed) return this.trackedEntity(this.tableOf(entity, siteId));
      for (const junction of entity.junctions) {
        if (junction.virtual || junction.table.toLowerCase() !== unprefixed) continue;
        owners.push({ column: junction.ownerColumn.toLowerCase(), table: this.tableOf(entity, siteId) });
        label = junction.table;
      }
    }
    return owners.length === 0 ? null : { name: sitePrefix(this.basePrefix, siteId) + label, siteId, label, rules: null, owners };
  }

  private trackedEntity(table: EntityTable): TrackedTable {
    const rules = table.rules;
    const parent = this.isEmbedded(rules.definition) ? this.table(parentEntity(rules.definition) ?? '', table.siteId) : null;
    const owner: Owner =
      parent === null ? { column: rules.keyColumn, table } : { column: rules.parentColumn ?? '', table: parent };
    return { name: table.name, siteId: table.siteId, label: table.entity, rules, owners: [owner] };
  }

  private entitiesOn(siteId: number): readonly EntityDefinition[] {
    return [...this.definitions.entities.values()].filter((entity) => siteId === MAIN_SITE || !entity.network);
  }

  private tableOf(definition: EntityDefinition, siteId: number): EntityTable {
    const key = `${siteId} ${definition.name}`;
    const known = this.tables.get(key);
    if (known !== undefined) return known;
    const rules = this.rules.get(definition.name) ?? new EntityRules(definition);
    this.rules.set(definition.name, rules);
    const isShared = definition.network && siteId !== MAIN_SITE;
    const table = isShared ? this.tableOf(definition, MAIN_SITE) : new EntityTable(rules, siteId, this.basePrefix);
    this.tables.set(key, table);
    return table;
  }
}

function parentEntity(entity: EntityDefinition): string | null {
  return entity.parentColumn === null ? null : (entity.references.get(entity.parentColumn) ?? null);
}
