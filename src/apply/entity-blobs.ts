import type { EntityTable } from '../entities/entity-table';
import type { EntityFile } from '../formats/entity-file';
import { readIni } from '../formats/ini-reader';
import { IniSyntaxError } from '../formats/ini-syntax-error';
import { isVpid, withoutEscapes } from '../formats/portable-text';
import type { ObjectStore } from '../git/object-store';
import { TreeEditor } from '../git/tree-editor';
import { InvalidFileError } from './refusals';

const TITLE_FIELDS: readonly string[] = ['post_title', 'user_login', 'name', 'title', 'link_name', 'comment_author', 'taxonomy'];

/** The tree that holds a table's files; null if there are none. */
export function folderId(objects: ObjectStore, tree: string, table: EntityTable): string | null {
  const name = basename(table.folder());
  return new TreeEditor(objects, tree).list(dirname(table.folder())).find((entry) => entry.name === name)?.id ?? null;
}

export function parseEntity(path: string, text: string): EntityFile {
  try {
    return readIni(text);
  } catch (error) {
    if (error instanceof IniSyntaxError) throw new InvalidFileError(path, error.message);
    throw error;
  }
}

/** What people call the row. Empty if it has no such field. */
export function titleOf(file: EntityFile | null): string {
  if (file === null) return '';
  if (!isVpid(file.id)) return withoutEscapes(file.id);
  for (const field of TITLE_FIELDS) {
    const value = file.fields.get(field) ?? null;
    if (typeof value === 'string' && value !== '') return withoutEscapes(value);
  }
  return '';
}
