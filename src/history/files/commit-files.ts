import { type EntityKey, type EntityTable } from '../../entities/entity-table';
import type { RowChange } from '../../entities/row-changes';
import type { EntityFile } from '../../formats/entity-file';
import { readIni } from '../../formats/ini-reader';
import { IniSyntaxError } from '../../formats/ini-syntax-error';
import { diffTrees } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import type { Store } from '../../store/store';
import type { Recording } from '../recording';
import type { FileItem, Work } from '../work';
import { Attachments, FILE_KEYS } from './attachments';
import { itemsFor } from './file-items';
import { FileSync } from './file-sync';
import { ProjectFiles } from './project-files';

/** Adds to a commit the files that go with its rows and actions. */
export class CommitFiles {
  private opened: FileSync | null = null;
  private readonly wholeTables = new Map<string, EntityTable>();
  private readonly done = new Set<string>();

  constructor(
    private readonly recording: Recording,
    private readonly store: Store,
  ) {}

  /** Gives the tables that `all-storage-files` items ask to have compared. */
  addRequested(work: Work): readonly EntityTable[] {
    for (const note of work.notes()) {
      if (note.kind === 'deleted' && this.recording.draft.tree.blobId(note.text) !== null) this.sync().file(note.text);
    }
    for (const reported of work.actions()) {
      for (const item of reported.files) this.addItem(item, reported.siteId);
    }
    for (const change of this.recording.draft.changes()) {
      for (const item of itemsFor(change)) this.addItem(item, change.table.siteId);
    }
    return [...this.wholeTables.values()];
  }

  /**
   * A file that an attachment had all along stays out if history lacks it: were it added here, undoing this commit
   * would delete it.
   */
  addAttachments(): void {
    const draft = this.recording.draft;
    for (const [path, posts] of this.changedPosts()) {
      const attachments = new Attachments(this.sync().files, posts);
      const before = attachments.inFile(this.formerFile(path));
      for (const file of new Set([...before, ...attachments.inFile(draft.file(path))])) {
        if (!before.includes(file) || draft.tree.blobId(file) !== null) this.sync().file(file);
      }
    }
  }

  private changedPosts(): ReadonlyMap<string, EntityTable> {
    const draft = this.recording.draft;
    const catalog = this.recording.data.catalog;
    const posts = new Map<string, EntityTable>();
    for (const change of draft.changes()) {
      const table = namesFiles(change) ? catalog.table('post', change.table.siteId) : null;
      if (table !== null) posts.set(table.pathOf(change.parent?.id ?? ''), table);
    }
    if (draft.undescribedFiles() === 0) return posts;
    for (const change of diffTrees(this.recording.heads.repository.objects, draft.baseTree, draft.tree.write())) {
      const table = catalog.tableAt(change.path);
      if (table !== null && table.entity === 'post') posts.set(change.path, table);
    }
    return posts;
  }

  private formerFile(path: string): EntityFile | null {
    const text = new TreeEditor(this.recording.heads.repository.objects, this.recording.draft.baseTree).read(path);
    try {
      return text === null || !text.includes('attachment') ? null : readIni(text);
    } catch (error) {
      if (error instanceof IniSyntaxError) return null;
      throw error;
    }
  }

  private addItem(item: FileItem, siteId: number): void {
    const mark = `${siteId} ${serialize(item)}`;
    if (this.done.has(mark)) return;
    this.done.add(mark);
    if (item.type === 'path') this.sync().matching(item.path);
    const catalog = this.recording.data.catalog;
    const named = catalog.table(item.entity, siteId);
    const table = named === null ? null : (catalog.tracked(named.name)?.owners[0]?.table ?? null);
    if (table === null) return;
    if (item.type === 'all-storage-files') this.wholeTables.set(table.name, table);
    if (item.type === 'storage-file') this.recording.refresh(this.keysOf(table, table === named ? item.id : item.parentId), null);
  }

  /** `id` is a VPID, an ID or a natural key. */
  private keysOf(table: EntityTable, id: string): readonly EntityKey[] {
    const identity = table.hasVpids() ? this.recording.identities.byVpids([id]).get(id) : undefined;
    return [{ table, key: identity?.id ?? id }];
  }

  private sync(): FileSync {
    if (this.opened === null) {
      this.opened = new FileSync(
        new ProjectFiles(this.store),
        this.recording.heads.repository.objects,
        this.recording.draft.tree,
      );
    }
    return this.opened;
  }
}

function namesFiles(change: RowChange): boolean {
  return change.table.entity === 'postmeta' && FILE_KEYS.includes(change.parent?.label ?? '');
}
