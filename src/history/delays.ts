import { matchesRow } from '../definitions/row-query';
import type { EntityKey } from '../entities/entity-table';
import { asRow, type RowChange } from '../entities/row-changes';
import type { Store } from '../store/store';
import { DelayedFiles } from './delayed-files';
import { FloodControl } from './flood-control';
import type { DelayPolicy } from './refresher';
import type { Origin } from './work';

const HOUR = 3600;

/** Holds back a file in which only frequently written rows have changed: by definition, or by flood control. */
export class Delays implements DelayPolicy {
  private readonly flood: FloodControl | null;
  private readonly files: DelayedFiles;
  private readonly flooded: EntityKey[] = [];
  private earliest: number | null = null;

  constructor(store: Store, origin: Origin) {
    this.flood = origin.isVisitor ? new FloodControl(store) : null;
    this.files = new DelayedFiles(store);
  }

  postpones(file: EntityKey, changes: readonly RowChange[]): boolean {
    let due: number | null = null;
    let isFlooded = false;
    for (const change of changes) {
      let rowDue = dueByDefinition(change);
      if (rowDue === null) {
        const key = floodKey(change);
        if (this.flood === null || key === null || !this.flood.isFlooding(key)) return false;
        isFlooded = true;
        rowDue = time() + HOUR;
      }
      due = Math.min(due ?? rowDue, rowDue);
    }
    if (due === null) return false;
    if (isFlooded) this.flooded.push(file);
    this.files.add(file, due);
    this.earliest = Math.min(this.earliest ?? due, due);
    return true;
  }

  /** These join a commit that is made anyway, so that an order and its change of stock stay together. */
  floodedFiles(): readonly EntityKey[] {
    return [...this.flooded];
  }

  earliestDue(): number | null {
    return this.earliest;
  }

  learnFrom(committed: readonly RowChange[]): void {
    if (this.flood === null || committed.length === 0) return;
    const keys = new Set<string>();
    for (const change of committed) {
      const key = floodKey(change);
      if (key === null) return;
      keys.add(key);
    }
    this.flood.count([...keys]);
  }
}

function dueByDefinition(change: RowChange): number | null {
  const rules = change.table.rules.definition.frequentlyWritten;
  const entity = change.after ?? change.before;
  // Other files may come to name a new row's VPID, so its own file cannot wait.
  const needsFile = change.parent === null && change.before === null && change.table.hasVpids();
  if (rules.length === 0 || entity === null || needsFile) return null;
  const row = asRow(entity);
  const rule = rules.find((candidate) => matchesRow(candidate.query, row));
  if (rule === undefined) return null;
  const due = strtotime(rule.interval, time());
  return due === false ? time() + HOUR : due;
}

/** Null for a row that is neither an option nor a meta row, nor of their kind. */
function floodKey(change: RowChange): string | null {
  const parent = change.parent;
  if (parent === null) return change.table.hasVpids() ? null : `${change.table.entity} ${change.id}`;
  return parent.before === null || parent.after === null || parent.label === '' ? null : `${change.table.entity} ${parent.label}`;
}
