import type { Row } from '../database/connection';
import type { EntityFile } from '../formats/entity-file';
import type { EntityTable } from './entity-table';

export const PASSWORD_COLUMN = 'post_password';
/** History holds no post's password, only that it has one, so that the post never comes back open to all. */
export const PROTECTED_FIELD = 'vp_protected';

export function hasPassword(table: EntityTable, row: Row): boolean {
  return table.entity === 'post' && (row.get(PASSWORD_COLUMN) ?? '') !== '';
}

/** VersionPress's files hold the password itself. */
export function isProtected(file: EntityFile): boolean {
  const password = file.fields.get(PASSWORD_COLUMN) ?? '';
  return file.fields.has(PROTECTED_FIELD) || typeof password !== 'string' || password !== '';
}
