import { MAIN_SITE, type EntityTable } from '../../entities/entity-table';
import { Renderer } from '../../entities/renderer';
import { IniSyntaxError } from '../../formats/ini-syntax-error';
import { writeIni } from '../../formats/ini-writer';
import { isVpid } from '../../formats/portable-text';
import type { ObjectStore } from '../../git/object-store';
import { FILE_MODE } from '../../git/tree';
import { diffTrees, type FileChange } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import { isValidPath } from '../../git/tree-path';
import { ObjectCopier } from '../remote/object-copier';
import { dangerOfUpload, UPLOADS_FOLDER } from '../remote/upload-policy';
import type { TreeConverter } from './history-rewriter';
import type { LegacyIds } from './legacy-ids';
import { readLegacyIni } from './legacy-ini';
import type { LegacyRows } from './legacy-rows';

/** The start of a mode that is neither a link's nor a submodule's. */
const REGULAR_FILE = '100';

class PathSet {
  private readonly paths = new Set<string>();

  add(path: string): void {
    this.paths.add(path);
  }

  all(): readonly string[] {
    return [...this.paths];
  }
}

/** Turns what a commit of VersionPress changed into changes of our files. */
export class LegacyFiles implements TreeConverter {
  private readonly copier: ObjectCopier;
  /** VPID → the files that may read differently once that row comes or goes. */
  private readonly dependents = new Map<string, PathSet>();
  /** An option's path there → its path here. */
  private readonly optionPaths = new Map<string, string>();
  private readonly skipped = new Map<string, string>();

  constructor(
    private readonly source: ObjectStore,
    target: ObjectStore,
    private readonly rows: LegacyRows,
    private readonly ids: LegacyIds,
  ) {
    this.copier = new ObjectCopier(source, target);
  }

  /** What was left out, and why. */
  warnings(): readonly string[] {
    return [...this.skipped.values()];
  }

  convert(before: string | null, after: string, editor: TreeEditor): void {
    const files = new TreeEditor(this.source, after);
    this.ids.useCommit(files);
    const paths = new Set<string>();
    for (const change of diffTrees(this.source, before, after)) {
      if (change.path.startsWith(`${UPLOADS_FOLDER}/`)) this.copyUpload(change, editor);
      if (!/^wp-content\/vpdb\/[^/.]+\/[^/]+\/[^/]+\.ini$/.test(change.path)) continue;
      paths.add(change.path);
      const comesOrGoes = change.before === null || change.after === null;
      const dependents = comesOrGoes ? this.dependents.get(basename(change.path).slice(0, -4)) : undefined;
      for (const path of dependents === undefined ? [] : dependents.all()) paths.add(path);
    }
    for (const path of paths) this.convertFile(path, files.read(path), editor);
  }

  private convertFile(path: string, text: string | null, editor: TreeEditor): void {
    const name = path.split('/')[2] ?? '';
    const table = this.rows.catalog.fileTables(MAIN_SITE).find((candidate) => candidate.rules.definition.table === name);
    if (table === undefined || this.rows.layout(table) === null) {
      this.skipped.set(
        name,
        `The history of the table ${name} is left out: this site has no such table, or no definition of it.`,
      );
    } else if (text === null) {
      this.remove(table, path, editor);
    } else {
      try {
        this.write(table, path, text, editor);
      } catch (error) {
        if (!(error instanceof IniSyntaxError)) throw error;
        this.skipped.set(path, `A version of ${path} is left out: ${error.message}.`);
      }
    }
  }

  private write(table: EntityTable, path: string, text: string, editor: TreeEditor): void {
    const layout = this.rows.layout(table);
    if (layout === null) return;
    const file = readLegacyIni(text);
    if (table.hasVpids() && (!isVpid(file.id) || table.pathOf(file.id) !== path))
      throw new IniSyntaxError(1, 'the section does not match the path');
    const row = this.rows.load(layout, file);
    this.remove(table, path, editor);
    if (!this.rows.isSaved(layout, row)) return;
    for (const rendered of new Renderer(this.rows, this.ids, layout).render([row])) {
      editor.put(rendered.path, writeIni(rendered.file));
      if (!table.hasVpids()) this.optionPaths.set(path, rendered.path);
      for (const dependency of rendered.dependencies) this.noteDependent(this.ids.vpidOf(dependency.scope, dependency.id), path);
    }
    for (const match of text.matchAll(/(?<![#0-9A-F])[0-9A-F]{32}(?![0-9A-F\]])/g)) this.noteDependent(match[0] ?? '', path);
  }

  private remove(table: EntityTable, path: string, editor: TreeEditor): void {
    const ours = table.hasVpids() ? path : (this.optionPaths.get(path) ?? '');
    if (ours !== '') editor.remove(ours);
  }

  private noteDependent(vpid: string | null, path: string): void {
    if (vpid === null) return;
    const paths = this.dependents.get(vpid) ?? new PathSet();
    paths.add(path);
    this.dependents.set(vpid, paths);
  }

  private copyUpload(change: FileChange, editor: TreeEditor): void {
    const entry = change.after;
    if (entry === null) {
      editor.remove(change.path);
    } else if (entry.mode.startsWith(REGULAR_FILE) && isValidPath(change.path) && dangerOfUpload(change.path) === null) {
      this.copier.copyBlob(entry.id);
      editor.putBlob(change.path, entry.id, FILE_MODE);
    }
  }
}
