import { textSetting } from '../platform/settings';
import { messageOf } from '../platform/errors';
import { className, whyNotExtensible, whyNotReadable } from './parent-check';
import { Request } from './request';
import { standAside } from './stand-aside';
import { Successor } from './successor';
import { TrackingDatabase } from './tracking-database';

const PLAYGROUND_DRIVER = '/internal/shared/sqlite-database-integration/wp-includes/sqlite/db.php';

/** The drop-in that has to run before ours. Playground loads its SQLite driver only where there is no db.php. */
export function findParentDropIn(): string | null {
  const parent = `${WP_CONTENT_DIR}/db-parent.php`;
  if (is_file(parent) && is_readable(parent)) return parent;
  if (PHP_SAPI === 'fpm-fcgi' || !quietly(is_file(PLAYGROUND_DRIVER)) || GLOBALS.get('wpdb') instanceof wpdb) return null;
  // The driver stays idle without this.
  if (!defined('DB_ENGINE')) define('DB_ENGINE', 'sqlite');
  return PLAYGROUND_DRIVER;
}

/** Puts our subclass in the place of the `$wpdb` that a parent has made, or that WordPress would make. Null if it cannot. */
export function takeOver(): wpdb | null {
  const parent = GLOBALS.get('wpdb');
  const db = is_object(parent) ? succeed(parent) : connect();
  if (db !== null) GLOBALS.set('wpdb', db);
  return db;
}

function connect(): wpdb {
  class_alias('wpdb', 'Vpdb_Parent_Database');
  return new TrackingDatabase(...['DB_USER', 'DB_PASSWORD', 'DB_NAME', 'DB_HOST'].map((name) => textSetting(name) ?? ''));
}

function succeed(parent: unknown): wpdb | null {
  if (!(parent instanceof wpdb)) return giveUp(`the class ${className(parent)} does not extend wpdb`);
  const obstacle = whyNotExtensible(parent) ?? whyNotReadable(parent);
  if (obstacle !== null) return giveUp(obstacle);
  class_alias(get_class(parent), 'Vpdb_Parent_Database');
  try {
    const db = Successor.of(parent);
    // A parent that connects on its first query shows only then what it connects with.
    if (!is_object(db.dbh)) add_action('muplugins_loaded', () => checkAgain(db));
    add_filter('qm/trace/ignore_class', (classes: unknown) => withOurClass(classes));
    return db;
  } catch (error) {
    return giveUp(messageOf(error));
  }
}

/** Or Query Monitor would name vpdb as the caller of every query. */
function withOurClass(ignoredClasses: unknown): unknown {
  if (!is_array(ignoredClasses)) return ignoredClasses;
  const classes = new Map(ignoredClasses);
  classes.set('Vpdb\\Proxy\\TrackingDatabase', true);
  return classes;
}

function checkAgain(db: wpdb): void {
  const obstacle = whyNotReadable(db);
  if (obstacle === null) return;
  Request.current = null;
  standAside(obstacle);
}

function giveUp(reason: string): wpdb | null {
  standAside(reason);
  return null;
}
