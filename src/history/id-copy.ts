import type { Catalog } from '../entities/catalog';
import { type Identities, type Identity, PRESENT } from '../entities/identities';
import type { TreeEditor } from '../git/tree-editor';
import type { Store } from '../store/store';

const LINES_PER_FLUSH = 5000;

/** Each pairing of a VPID and an ID, also in the store. A backup may lack our tables, and new VPIDs would rename every file. */
export class IdCopy {
  private readonly path: string;

  constructor(store: Store) {
    this.path = store.workFile('ids');
  }

  /** Losing it loses no history, so a failure is no reason to stop a commit. */
  append(identities: readonly Identity[]): void {
    const present = identities.filter((identity) => identity.state === PRESENT);
    const lines = present.map((identity) => `${identity.vpid} ${identity.id} ${identity.scope}\n`);
    if (lines.length > 0) quietly(file_put_contents(this.path, lines.join(''), FILE_APPEND));
  }

  /** Gives each file in the tree the ID that it had last. */
  restore(identities: Identities, catalog: Catalog, tree: TreeEditor): void {
    const file = quietly(fopen(this.path, 'r'));
    if (file === false) return;
    let count = 0;
    for (let line = fgets(file); line !== false; line = fgets(file)) {
      const parts = /^([0-9A-F]{32}) (\d{1,18}) ([^\n]+)\n/.exec(line);
      const table = parts === null ? null : catalog.fileTable(catalog.basePrefix + (parts[3] ?? ''));
      const vpid = parts?.[1] ?? '';
      if (table === null || tree.blobId(table.pathOf(vpid)) === null) continue;
      identities.put({ vpid, scope: table.scope, id: parts?.[2] ?? '', state: PRESENT });
      if (++count % LINES_PER_FLUSH !== 0) continue;
      identities.flush();
      tree.write();
    }
    identities.flush();
    fclose(file);
  }
}
