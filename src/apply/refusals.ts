import type { TreeConflict } from './merge-trees';

/** A change that is not applied. Nothing has been written, and the message says why. */
export class RefusedError extends Error {}

export class ConflictError extends RefusedError {
  constructor(readonly conflicts: readonly TreeConflict[]) {
    super(
      `${conflicts.length} ${conflicts.length === 1 ? 'conflict has' : 'conflicts have'} to be settled first. Nothing was changed.`,
    );
  }
}

export interface NamedRow {
  readonly entity: string;
  /** A VPID or natural key. */
  readonly id: string;
  /** Empty if the row has none. */
  readonly title: string;
}

export interface BrokenReference {
  readonly source: NamedRow;
  readonly field: string;
  readonly target: NamedRow;
}

export class BrokenReferenceError extends RefusedError {
  /** `references` are the first of `total`. */
  constructor(
    readonly references: readonly BrokenReference[],
    readonly total: number,
  ) {
    super(describeBroken(references, total));
  }
}

export class AdministratorError extends RefusedError {
  constructor(
    readonly login: string,
    isActing: boolean,
  ) {
    super(
      `This would remove ${isActing ? 'your own account' : 'the last administrator'}, '${login}', or its administrator's role.`,
    );
  }
}

/** A file of the target tree that does not parse, names an unknown VPID, or may not be written. */
export class InvalidFileError extends RefusedError {
  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super(`${path.replace(/[\x00-\x1f\x7f]/g, '?')} is refused: ${reason}`);
  }
}

export class DuplicateRowError extends RefusedError {
  constructor(
    readonly table: string,
    readonly reason: string,
  ) {
    super(`Another row of ${table} is in the way: ${reason}`);
  }
}

/** A commit that does not exist, or cannot be undone or rolled back to. */
export class InvalidCommitError extends RefusedError {
  constructor(
    readonly commit: string,
    readonly reason: string,
  ) {
    super(`'${commit}' ${reason}`);
  }
}

export function nameOf(row: NamedRow): string {
  return row.title === '' ? `${row.entity} ${row.id}` : `${row.entity} '${row.title}'`;
}

function describeBroken(references: readonly BrokenReference[], total: number): string {
  const lines = references.map((item) => `\n  ${nameOf(item.source)} needs ${nameOf(item.target)} (${item.field})`);
  const rest = total > references.length ? `\n  and ${total - references.length} more` : '';
  return `This would leave references to rows that do not exist. Change or remove those references first:${lines.join('')}${rest}`;
}
