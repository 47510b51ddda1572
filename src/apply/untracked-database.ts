import { fieldsOf } from '../platform/object-fields';

/**
 * What a plugin's function for a computed column gets: `$wpdb`'s connection and methods, without its tracking.
 * @php VersionPress\Database\Database
 */
export class UntrackedDatabase extends ParentDatabase {}

export function untrackedCopyOf(db: wpdb): wpdb {
  const copy = new ReflectionClass('VersionPress\\Database\\Database').newInstanceWithoutConstructor() as UntrackedDatabase;
  for (const field of fieldsOf(db)) field.setValue(copy, field.getValue(db));
  // Or the copy's first query would free the original's result.
  copy.result = null;
  // A parent drop-in's destructor would close the connection that both use.
  GLOBALS.set(`vpdb_untracked_wpdb_${spl_object_id(copy)}`, copy);
  return copy;
}
