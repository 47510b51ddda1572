import { readIni } from '../formats/ini-reader';
import { escapeText } from '../formats/portable-text';
import { TreeEditor } from '../git/tree-editor';
import { DATABASE_FOLDER } from '../store/checkout';
import { Store } from '../store/store';
import type { Catalog } from './catalog';
import type { EntityTable } from './entity-table';
import { type FlatEntity, rowChanges } from './row-changes';

/**
 * The `$storage` of `vp_entity_should_be_saved_*`: one entity's rows as the last commit holds them. An ID is a VPID
 * or a natural key, and a meta row also needs its owner's.
 */
export class EntityStorage {
  private tree: TreeEditor | null = null;

  constructor(
    private readonly catalog: Catalog,
    private readonly table: EntityTable,
  ) {}

  exists(id: unknown, parentId: unknown = null): boolean {
    return this.loadEntity(id, parentId) !== null;
  }

  loadEntity(id: unknown, parentId: unknown = null): FlatEntity | null {
    return this.entitiesAt(this.pathOf(id, parentId)).get(keyOf(id)) ?? null;
  }

  loadAll(): ReadonlyMap<string, FlatEntity> {
    const entities = new Map<string, FlatEntity>();
    const root = this.owner().folder();
    for (const folder of this.committed().list(root)) {
      for (const file of this.committed().list(`${root}/${folder.name}`)) {
        for (const [id, entity] of this.entitiesAt(`${root}/${folder.name}/${file.name}`)) entities.set(id, entity);
      }
    }
    return entities;
  }

  /** The readable copy in the store. */
  getEntityFilename(id: unknown, parentId: unknown = null): string {
    return Store.open().path + this.pathOf(id, parentId).slice(DATABASE_FOLDER.length);
  }

  private owner(): EntityTable {
    return this.catalog.tracked(this.table.name)?.owners[0]?.table ?? this.table;
  }

  private pathOf(id: unknown, parentId: unknown): string {
    const key = keyOf(this.owner() === this.table ? id : parentId);
    return this.owner().pathOf(this.owner().hasVpids() ? key : escapeText(key));
  }

  private entitiesAt(path: string): ReadonlyMap<string, FlatEntity> {
    const entities = new Map<string, FlatEntity>();
    const text = this.committed().read(path);
    if (text === null) return entities;
    for (const change of rowChanges(this.catalog, this.owner(), null, readIni(text))) {
      if (change.table === this.table && change.after !== null) entities.set(change.id, change.after);
    }
    return entities;
  }

  private committed(): TreeEditor {
    if (this.tree !== null) return this.tree;
    const repository = Store.open().repository();
    const applied = repository.refs.read('refs/vpdb/applied');
    const tree = new TreeEditor(repository.objects, applied === null ? null : repository.readCommit(applied).tree);
    this.tree = tree;
    return tree;
  }
}

function keyOf(id: unknown): string {
  return typeof id === 'string' || typeof id === 'number' ? `${id}` : '';
}
