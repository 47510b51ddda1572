import type { Ledger } from '../../database/ledger';
import type { Catalog } from '../../entities/catalog';
import type { Identities } from '../../entities/identities';
import { quoteList } from '../../database/connection';
import { readIni } from '../../formats/ini-reader';
import { writeIni } from '../../formats/ini-writer';
import type { ObjectStore } from '../../git/object-store';
import { diffTrees, type FileChange } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import { withVpidsReplaced } from './file-vpids';

const PER_STATEMENT = 1000;

export interface RenamedFile {
  readonly path: string;
  readonly blob: string;
}

/** Gives rows other VPIDs. No row of the site changes by that. */
export class VpidRenaming {
  /** `aliases` go from the old VPID to the new one. */
  constructor(
    private readonly objects: ObjectStore,
    private readonly catalog: Catalog,
    readonly aliases: ReadonlyMap<string, string>,
  ) {}

  /** `untouched` is a tree that names none of the old VPIDs: the files that are the same in it need no look. */
  inTree(tree: string, untouched: string | null): string {
    if (this.aliases.size === 0) return tree;
    const editor = new TreeEditor(this.objects, tree);
    for (const change of diffTrees(this.objects, untouched, tree)) {
      const renamed = change.after === null ? null : this.inFile(change.path, change.after.id);
      if (renamed === null || renamed.blob === change.after?.id) continue;
      editor.remove(change.path);
      editor.putBlob(renamed.path, renamed.blob);
    }
    return editor.write();
  }

  /** Makes a change to a tree that has the new VPIDs already. */
  replay(change: FileChange, editor: TreeEditor): void {
    if (change.after === null && change.before !== null) editor.remove(this.inFile(change.path, change.before.id).path);
    if (change.after === null) return;
    const renamed = this.inFile(change.path, change.after.id);
    editor.putBlob(renamed.path, renamed.blob, change.after.mode);
  }

  /** Joins the ledger's transaction. */
  inDatabase(ledger: Ledger, identities: Identities): void {
    for (const chunk of array_chunk([...this.aliases.keys()], PER_STATEMENT)) {
      for (const known of identities.byVpids(chunk).values()) identities.put({ ...known, vpid: this.rename(known.vpid) });
      ledger.write(`DELETE FROM ${ledger.table('vpdb_ids')} WHERE vpid IN (${quoteList(ledger.connection, chunk)})`);
    }
    identities.flush();
  }

  rename(vpid: string): string {
    return this.aliases.get(vpid) ?? vpid;
  }

  private inFile(path: string, blob: string): RenamedFile {
    const table = this.catalog.tableAt(path);
    const text = table === null ? '' : this.objects.readAs('blob', blob);
    if (table === null || !this.mayBeIn(text)) return { path, blob };
    const file = withVpidsReplaced(readIni(text), (vpid) => this.rename(vpid));
    return { path: table.pathOf(file.id), blob: this.objects.write('blob', writeIni(file)) };
  }

  /** An escape such as `\x1F` may stand right before a VPID. */
  private mayBeIn(text: string): boolean {
    for (const match of text.matchAll(/[0-9A-F]{32}(?![0-9A-F])/g)) {
      if (this.aliases.has(match[0] ?? '')) return true;
    }
    return false;
  }
}
