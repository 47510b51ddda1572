import type { Connection } from '../database/connection';
import { Ledger } from '../database/ledger';
import type { EntityKey } from '../entities/entity-table';
import { logFault, messageOf, withoutStoreName } from '../platform/errors';
import { checkFormat } from '../store/store';

/**
 * Logs a fault of ours unless it is the one last logged, and keeps it for `status`. The database remembers it, since
 * the store is the likeliest thing to have failed. `hasLostWrites` has the next commit compare everything.
 */
export function reportFault(connect: () => Connection, basePrefix: string, error: unknown, hasLostWrites: boolean): void {
  const message = withoutStoreName(messageOf(error));
  try {
    const ledger = Ledger.open(connect(), basePrefix);
    checkFormat('The database', ledger.get('format'));
    const isNew = kindOf(ledger.get('fault')) !== kindOf(message);
    if (isNew) ledger.set('fault', message);
    if (hasLostWrites) ledger.set('behind', '1');
    ledger.commit();
    if (!isNew) return;
  } catch {
    // Without the database, or with tables that are not ours to change, there is only the log.
  }
  logFault(message);
}

/** Unlike a fault, this stays in `status` when other writes succeed: until the next daily comparison begins. */
export function reportOversized(ledger: Ledger, files: readonly EntityKey[]): void {
  if (files.length === 0) return;
  const names = files.slice(0, 10).map((file) => `${file.table.name} ${file.key}`);
  const message = `History lacks the latest version of ${names.join(', ')}, which does not fit in memory. Raise memory_limit and run verify --fix.`;
  if (ledger.get('oversized') !== message) logFault(message);
  ledger.set('oversized', message);
}

/** Failures of the same cause differ in the file that they met. */
function kindOf(message: string): string {
  return message.replace(/^Cannot .*: /, '').replace(/[0-9a-f]{8,}|\d+/g, '');
}
