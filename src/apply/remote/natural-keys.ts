import type { Row } from '../../database/connection';
import { matchesRow } from '../../definitions/row-query';
import type { Catalog } from '../../entities/catalog';
import type { EntityTable } from '../../entities/entity-table';
import { readIni } from '../../formats/ini-reader';
import type { ObjectStore } from '../../git/object-store';
import { TreeEditor } from '../../git/tree-editor';
import { ownRow } from './file-rows';

/** A row that the definitions' `identities` give a name by which another site may know it. */
export interface KeyedRow {
  readonly table: EntityTable;
  readonly vpid: string;
  /** Such as `user_login "bob"`, in lower case, as the database compares. */
  readonly key: string;
}

/** The natural keys of the rows in one tree. */
export class NaturalKeys {
  private readonly files: TreeEditor;
  private readonly qualifiers = new Map<string, string>();
  private readonly scanned = new Set<string>();

  constructor(
    private readonly objects: ObjectStore,
    private readonly catalog: Catalog,
    tree: string | null,
  ) {
    this.files = new TreeEditor(objects, tree);
  }

  /** `aliases` replace the VPIDs that a key refers to. */
  keysOf(table: EntityTable, blob: string, aliases: ReadonlyMap<string, string>): readonly KeyedRow[] {
    const row = this.rowOf(table, blob);
    const keyed: KeyedRow[] = [];
    for (const identity of table.rules.definition.identities) {
      if (identity.query !== null && !matchesRow(identity.query, row)) continue;
      if (identity.columns.some((column) => (row.get(column.toLowerCase()) ?? '') === '')) continue;
      keyed.push({ table, vpid: row.get(table.rules.keyColumn) ?? '', key: spell(identity.columns, row, aliases) });
    }
    return keyed;
  }

  /**
   * The key together with the rest of each key that the row is part of: a term's slug names it only within its
   * taxonomy. It reads whole tables, so ask only when the plain keys are equal.
   */
  fullKey(row: KeyedRow): string {
    if (!this.scanned.has(row.table.name)) this.scanDependents(row.table);
    return row.key + (this.qualifiers.get(row.vpid) ?? '');
  }

  private scanDependents(owner: EntityTable): void {
    this.scanned.add(owner.name);
    for (const table of this.catalog.fileTables(owner.siteId)) {
      for (const identity of table.rules.definition.identities) {
        const link = identity.columns.find((column) => table.rules.references.get(column.toLowerCase()) === owner.entity);
        const rest = identity.columns.filter((column) => !table.rules.references.has(column.toLowerCase()));
        if (link !== undefined && rest.length > 0 && table.name !== owner.name) this.scan(table, link.toLowerCase(), rest);
      }
    }
  }

  private scan(table: EntityTable, link: string, columns: readonly string[]): void {
    for (const folder of this.files.list(table.folder())) {
      for (const entry of this.files.list(`${table.folder()}/${folder.name}`)) {
        const row = this.rowOf(table, entry.id);
        const vpid = row.get(link) ?? '';
        const known = (this.qualifiers.get(vpid) ?? '').split(', ');
        this.qualifiers.set(vpid, [...known, spell(columns, row, new Map<string, string>())].sort().join(', '));
      }
    }
  }

  private rowOf(table: EntityTable, blob: string): Row {
    return ownRow(table, readIni(this.objects.readAs('blob', blob)));
  }
}

/** Whether a key of this table holds a reference, and so can be compared only after the rows that it refers to. */
export function hasReferenceInKey(table: EntityTable): boolean {
  const rules = table.rules;
  return rules.definition.identities.some((key) => key.columns.some((name) => rules.references.has(name.toLowerCase())));
}

function spell(columns: readonly string[], row: Row, aliases: ReadonlyMap<string, string>): string {
  return columns
    .map((column) => {
      const value = row.get(column.toLowerCase()) ?? '';
      return `${column} "${(aliases.get(value) ?? value).toLowerCase()}"`;
    })
    .join(', ');
}
