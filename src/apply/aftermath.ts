import type { EntityTable } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import type { Session } from '../history/session';
import { messageOf } from '../platform/errors';
import { Caches } from './caches';
import { BUILT_IN_FUNCTIONS } from './counts';
import type { Difference } from './difference';
import { SiteFiles } from './site-files';
import type { TouchedRows } from './touched-rows';
import { untrackedCopyOf } from './untracked-database';

/** Fires `vp_before_synchronization_*` or `vp_after_synchronization_*` for each entity whose files differ. */
export function announce(data: SiteData, difference: Difference, moment: string): void {
  for (const siteId of sitesOf(difference)) {
    onSite(data, siteId, () => {
      for (const table of tablesOn(data, difference, siteId)) do_action(`vp_${moment}_synchronization_${table.entity}`);
    });
  }
}

/** What follows the transaction. All of it can be done twice. Gives a sentence for each fault of a plugin's code. */
export function finishUp(session: Session, difference: Difference, touched: TouchedRows): readonly string[] {
  const faults: string[] = [];
  const files = new SiteFiles(session.tracker.store, difference);
  const data = session.data;
  try {
    for (const change of difference.files()) files.write(change);
  } finally {
    for (const siteId of sitesOf(difference)) {
      const tables = tablesOn(data, difference, siteId);
      for (const fault of onSite(data, siteId, () => computeColumns(session.tracker.db, tables))) faults.push(fault);
      onSite(data, siteId, () => new Caches(data, siteId, touched).clean(tables.map((table) => table.entity)));
    }
  }
  // Our writes have gone past the query cache of that parent drop-in.
  if (function_exists('w3tc_dbcache_flush')) w3tc_dbcache_flush();
  const fault = attempt('A listener of vp_after_synchronization', () => announce(data, difference, 'after'));
  return fault === null ? faults : [...faults, fault];
}

function computeColumns(db: wpdb, tables: readonly EntityTable[]): readonly string[] {
  const faults: string[] = [];
  const names = new Set<string>();
  for (const table of tables) {
    for (const name of table.rules.definition.ignoredColumns.values()) {
      if (name !== null && !BUILT_IN_FUNCTIONS.includes(name)) names.add(name);
    }
  }
  if (names.size === 0) return [];
  const untracked = untrackedCopyOf(db);
  for (const name of names) {
    const fault = attempt(`The function ${name} for a computed column`, () => call_user_func(name, untracked));
    if (fault !== null) faults.push(fault);
  }
  return faults;
}

function attempt(what: string, work: () => unknown): string | null {
  try {
    work();
    return null;
  } catch (error) {
    return `${what} failed: ${messageOf(error)}`;
  }
}

function sitesOf(difference: Difference): readonly number[] {
  return [...new Set(difference.tables().map((table) => table.siteId))];
}

function tablesOn(data: SiteData, difference: Difference, siteId: number): readonly EntityTable[] {
  const tables: EntityTable[] = [];
  for (const table of difference.tables()) {
    if (table.siteId === siteId) for (const part of [table, ...data.catalog.children(table)]) tables.push(part);
  }
  return tables;
}

function onSite<T>(data: SiteData, siteId: number, work: () => T): T {
  if (!data.catalog.isNetwork) return work();
  switch_to_blog(siteId);
  try {
    return work();
  } finally {
    restore_current_blog();
  }
}
