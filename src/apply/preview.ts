import { MAIN_SITE } from '../entities/entity-table';
import { parseChildKey } from '../entities/field-keys';
import type { SiteData } from '../entities/site-data';
import type { EntityFile } from '../formats/entity-file';
import { withoutEscapes } from '../formats/portable-text';
import { sameValue } from '../formats/same-value';
import type { FileChange } from '../git/tree-diff';
import type { Difference, EntityBatch } from './difference';
import { titleOf } from './entity-blobs';

export interface PlannedChange {
  readonly kind: 'create' | 'update' | 'delete';
  /** `file` for one that holds no row. */
  readonly entity: string;
  readonly siteId: number;
  /** A VPID, a natural key, or a file's path. */
  readonly id: string;
  readonly title: string;
  /** The path in Git. */
  readonly file: string;
  /** The columns, meta keys and links that an update changes. */
  readonly fields: readonly string[];
}

export interface Preview {
  /** The first 500. */
  readonly changes: readonly PlannedChange[];
  readonly total: number;
  /** Tables that have to be created. */
  readonly tables: readonly string[];
  /** Sentences about what will not be as in the target. */
  readonly warnings: readonly string[];
  /** The trees that hold both sides of each change. */
  readonly fromTree: string;
  readonly toTree: string;
}

const LISTED = 500;

export class PreviewBuilder {
  private readonly changes: PlannedChange[] = [];
  private readonly lostColumns = new Set<string>();
  private total = 0;
  private skippedFiles = 0;

  constructor(private readonly data: SiteData) {}

  addEntities(batch: EntityBatch): void {
    const table = batch.table;
    this.noteLostColumns(batch);
    for (const change of batch.changes) {
      this.total++;
      if (this.total > LISTED) continue;
      this.changes.push({
        kind: kindOf(change.before !== null, change.after !== null),
        entity: table.entity,
        siteId: table.siteId,
        id: withoutEscapes(change.id),
        title: titleOf(change.before ?? change.after),
        file: change.path,
        fields: change.before === null || change.after === null ? [] : changedFields(change.before, change.after),
      });
    }
  }

  addFile(change: FileChange): void {
    this.total++;
    if (this.total > LISTED) return;
    const kind = kindOf(change.before !== null, change.after !== null);
    this.changes.push({
      kind,
      entity: 'file',
      siteId: MAIN_SITE,
      id: change.path,
      title: basename(change.path),
      file: change.path,
      fields: [],
    });
  }

  skipFile(): void {
    this.skippedFiles++;
  }

  build(difference: Difference, missingTables: readonly string[]): Preview {
    const warnings = [
      ...difference.keptTables().map((table) => `${table} keeps its rows, because that state is from before it was tracked.`),
      ...difference
        .foldersWithoutDefinition()
        .map((table) => `${table} is not written, because no definition here describes it.`),
      ...[...this.lostColumns].map((column) => `${column} is not written, because the table has no such column here.`),
    ];
    if (this.skippedFiles > 0) warnings.push(`Files outside the tracked folders stay as they are: ${this.skippedFiles}.`);
    const trees = { fromTree: difference.base, toTree: difference.target };
    return { changes: [...this.changes], total: this.total, tables: missingTables, warnings, ...trees };
  }

  /** The files of one table have the same columns, so one speaks for its batch. */
  private noteLostColumns(batch: EntityBatch): void {
    const shape = this.data.shape(batch.table.name);
    const file = batch.changes.find((change) => change.after !== null)?.after ?? null;
    if (shape === null || file === null) return;
    for (const key of file.fields.keys()) {
      const isColumn = !key.includes('#') && !key.startsWith('vp_');
      if (isColumn && !shape.columns.has(key.toLowerCase())) this.lostColumns.add(`${batch.table.name}.${key}`);
    }
  }
}

function kindOf(wasThere: boolean, isThere: boolean): 'create' | 'update' | 'delete' {
  if (!wasThere) return 'create';
  return isThere ? 'update' : 'delete';
}

function changedFields(before: EntityFile, after: EntityFile): readonly string[] {
  const names = new Set<string>();
  for (const key of new Set([...before.fields.keys(), ...after.fields.keys()])) {
    const isSame =
      before.fields.has(key) === after.fields.has(key) &&
      sameValue(before.fields.get(key) ?? null, after.fields.get(key) ?? null);
    if (isSame) continue;
    const child = parseChildKey(key);
    names.add(child === null ? key.replace(/^vp_/, '') : withoutEscapes(child.label === '' ? (child.entity ?? '') : child.label));
  }
  for (const key of new Set([...before.links.keys(), ...after.links.keys()])) {
    if (serialize(before.links.get(key) ?? []) !== serialize(after.links.get(key) ?? [])) names.add(key.replace(/^vp_/, ''));
  }
  return [...names];
}
