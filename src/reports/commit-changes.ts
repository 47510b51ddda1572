import type { Catalog } from '../entities/catalog';
import type { EntityTable } from '../entities/entity-table';
import type { EntityFile } from '../formats/entity-file';
import { readIni } from '../formats/ini-reader';
import { IniSyntaxError } from '../formats/ini-syntax-error';
import type { Repository } from '../git/repository';
import { SUBMODULE_MODE, type TreeEntry } from '../git/tree';
import { diffTrees, type FileChange } from '../git/tree-diff';

/** A row's file on both sides of a commit. Null where it is missing, too big or does not parse. */
export interface ChangedEntity {
  readonly table: EntityTable;
  readonly before: EntityFile | null;
  readonly after: EntityFile | null;
}

const LARGEST_SHOWN = 4000000;

/** Against the first parent. A snapshot has a file for every row, so take only as many as you need. */
export function changedFiles(repository: Repository, id: string): Generator<FileChange> {
  const commit = repository.readCommit(id);
  const parent = commit.parents[0];
  return diffTrees(repository.objects, parent === undefined ? null : repository.readCommit(parent).tree, commit.tree);
}

export function kindOfChange(file: FileChange): 'added' | 'deleted' | 'changed' {
  if (file.before === null) return 'added';
  return file.after === null ? 'deleted' : 'changed';
}

/** Empty for the missing side. Null if it is too big to show, or not text. */
export function textOfSide(repository: Repository, side: TreeEntry | null): string | null {
  if (side === null) return '';
  const text = side.mode === SUBMODULE_MODE ? null : repository.objects.readUpTo(side.id, LARGEST_SHOWN)?.data ?? null;
  return text === null || text.includes('\x00') ? null : text;
}

/** Null for a file that belongs to no table that the definitions know. */
export function changedEntity(repository: Repository, catalog: Catalog, file: FileChange): ChangedEntity | null {
  const table = catalog.tableAt(file.path);
  if (table === null) return null;
  return { table, before: parsedSide(repository, file.before), after: parsedSide(repository, file.after) };
}

function parsedSide(repository: Repository, side: TreeEntry | null): EntityFile | null {
  const text = side === null ? null : textOfSide(repository, side);
  try {
    return text === null ? null : readIni(text);
  } catch (error) {
    if (error instanceof IniSyntaxError) return null;
    throw error;
  }
}
