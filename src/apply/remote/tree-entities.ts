import type { Catalog } from '../../entities/catalog';
import { type EntityTable, MAIN_SITE } from '../../entities/entity-table';
import type { ObjectStore } from '../../git/object-store';
import { TreeEditor } from '../../git/tree-editor';

const REMEMBERED = 50000;

/** Answers which entities a tree has files for. */
export class TreeEntities {
  private readonly tree: TreeEditor;
  private readonly found = new Map<string, EntityTable>();

  constructor(
    objects: ObjectStore,
    tree: string,
    private readonly catalog: Catalog,
  ) {
    this.tree = new TreeEditor(objects, tree);
  }

  /** The table, of that site or of the network, that holds this VPID. */
  tableOf(vpid: string, siteId: number): EntityTable | null {
    const known = this.found.get(`${siteId} ${vpid}`);
    if (known !== undefined) return known;
    if (this.found.size >= REMEMBERED) {
      this.found.clear();
      // Lets go of the folders read so far.
      this.tree.write();
    }
    const shared = this.catalog.fileTables(MAIN_SITE).filter((table) => siteId !== MAIN_SITE && table.rules.definition.network);
    for (const table of [...this.catalog.fileTables(siteId), ...shared]) {
      if (!table.hasVpids() || this.tree.blobId(table.pathOf(vpid)) === null) continue;
      this.found.set(`${siteId} ${vpid}`, table);
      return table;
    }
    return null;
  }
}
