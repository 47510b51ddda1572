import { quoteName } from '../../database/connection';
import { ownTables } from '../../database/ledger';
import { basePrefix } from '../../history/tracker';
import { switchOff } from '../../insight/log-switch';
import { FileError, readFile } from '../../platform/files';
import { Request } from '../../proxy/request';
import { Alarm } from '../../store/alarm';
import { removeStore } from '../../store/removal';
import { Store } from '../../store/store';
import { type Command, DONE, DRY_RUN } from '../command';
import type { Invocation } from '../invocation';

export const uninstallCommand: Command = {
  name: 'uninstall',
  summary: 'Remove db.php, and put the other drop-in back.',
  details: 'History stays, and goes on where it left off if you install vpdb again.',
  options: [{ name: 'delete-history', help: "Also delete the store and vpdb's tables. This cannot be undone." }, DRY_RUN],
  onlyReports: true,
  runsUninstalled: true,
  run: (call) => uninstall(call),
};

function uninstall(call: Invocation): number {
  const db = GLOBALS.get('wpdb') as wpdb;
  const store = Store.find();
  const deletesHistory = call.has('delete-history');
  const dropIn = `${WP_CONTENT_DIR}/db.php`;
  const parent = `${WP_CONTENT_DIR}/db-parent.php`;
  // A parent that is vpdb again would only take its place.
  const restoresParent = file_exists(parent) ? !isVpdb(parent) : is_link(parent);
  const tables = ownTables(basePrefix(db));

  call.console.line(restoresParent ? `Replace ${dropIn} with db-parent.php.` : `Delete ${dropIn}.`);
  if (store !== null) call.console.line(`${deletesHistory ? 'Delete' : 'Keep'} the history in ${store.path}.`);
  call.console.line(`${deletesHistory ? 'Drop' : 'Keep'} the tables ${tables.join(', ')}.`);
  if (call.isDryRun()) {
    call.console.line('This was a dry run. Nothing was changed.');
    return DONE;
  }
  if (!is_writable(WP_CONTENT_DIR)) {
    const byHand = restoresParent ? 'rename db-parent.php to db.php' : 'delete db.php';
    throw new Error(`No permission to write in ${WP_CONTENT_DIR}. Nothing was changed. It is just as safe to ${byHand} by hand.`);
  }
  call.console.confirm(deletesHistory ? 'Uninstall vpdb and delete all history for good?' : 'Uninstall vpdb?');

  const lock = store === null || !is_dir(store.path) ? null : store.lockOrThrow();
  try {
    switchOff();
    // One rename, so that no request finds the slot empty: an SQLite site could not load then.
    if (!(restoresParent ? quietly(rename(parent, dropIn)) : quietly(unlink(dropIn)))) throw new FileError('remove', dropIn);
    if (!restoresParent) quietly(unlink(parent));
    // This process must not commit, or make a new store, when it ends.
    Request.current = null;
    if (store !== null) Alarm.notePause(store);
  } finally {
    lock?.release();
  }
  if (deletesHistory) deleteHistory(call, db, store, tables);
  call.console.line('vpdb is uninstalled.');
  return DONE;
}

function deleteHistory(call: Invocation, db: wpdb, store: Store | null, tables: readonly string[]): void {
  for (const table of tables) {
    if (db.query(`DROP TABLE IF EXISTS ${quoteName(table)}`) === false) {
      throw new Error(`db.php is removed, but the table ${table} cannot be dropped: ${db.last_error}. The store is still there.`);
    }
  }
  if (store !== null && is_dir(store.path) && !removeStore(store)) {
    call.console.line(`${store.path} stays, because it holds files that are not vpdb's.`);
  }
}

function isVpdb(path: string): boolean {
  return /^ \* Plugin Name: vpdb\r?\n/m.test((readFile(path) ?? '').slice(0, 8192));
}
