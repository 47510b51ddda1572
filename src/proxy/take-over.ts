import { textSetting } from '../platform/settings';
import { TrackingDatabase } from './tracking-database';

const PLAYGROUND_DRIVER = '/internal/shared/sqlite-database-integration/wp-includes/sqlite/db.php';

/** The drop-in that has to run before ours. Playground loads its SQLite driver only where there is no db.php. */
export function findParentDropIn(): string | null {
  const parent = `${WP_CONTENT_DIR}/db-parent.php`;
  if (is_file(parent)) return parent;
  if (PHP_SAPI === 'fpm-fcgi' || !quietly(is_file(PLAYGROUND_DRIVER)) || GLOBALS.get('wpdb') instanceof wpdb) return null;
  // The driver stays idle without this.
  if (!defined('DB_ENGINE')) define('DB_ENGINE', 'sqlite');
  return PLAYGROUND_DRIVER;
}

/** Puts our subclass in the place of the `$wpdb` that a parent drop-in has made, or that WordPress would make. */
export function takeOver(): wpdb {
  const parent = GLOBALS.get('wpdb');
  class_alias(parent instanceof wpdb ? get_class(parent) : 'wpdb', 'Vpdb_Parent_Database');
  const settings = ['DB_USER', 'DB_PASSWORD', 'DB_NAME', 'DB_HOST'].map((name) => textSetting(name) ?? '');
  const db = parent instanceof wpdb ? copyOf(parent) : new TrackingDatabase(...settings);
  GLOBALS.set('wpdb', db);
  return db;
}

/** The parent's constructor has connected already, with arguments that only its drop-in knows. */
function copyOf(parent: wpdb): wpdb {
  const copy = new ReflectionClass('Vpdb\\Proxy\\TrackingDatabase').newInstanceWithoutConstructor() as wpdb;
  for (let type: ReflectionClass | false = new ReflectionObject(parent); type !== false; type = type.getParentClass()) {
    for (const property of type.getProperties()) {
      if (PHP_VERSION_ID < 80100) property.setAccessible(true);
      if (!property.isStatic() && property.isInitialized(parent)) property.setValue(copy, property.getValue(parent));
    }
  }
  // Its destructor, if it has one, would close the connection that the copy now uses.
  GLOBALS.set('vpdb_parent_wpdb', parent);
  return copy;
}
