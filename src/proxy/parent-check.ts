import { Router } from '../database/router';
import { isSqlite2Engine } from '../database/sqlite2-connection';

/** The methods that TrackingDatabase overrides, each with the number of parameters that it takes and that it requires. */
const OVERRIDES: readonly (readonly [string, number, number])[] = [
  ['query', 1, 1],
  ['insert', 3, 2],
  ['replace', 3, 2],
  ['update', 5, 3],
  ['delete', 3, 2],
  ['select', 2, 1],
  ['get_caller', 0, 0],
  ['__destruct', 0, 0],
];

/** Why PHP would refuse our subclass, which it does with a fatal error that nothing can catch. Null if it would not. */
export function whyNotExtensible(parent: wpdb): string | null {
  const name = className(parent);
  if (new ReflectionObject(parent).isFinal()) return `the class ${name} is final`;
  for (const [methodName, taken, required] of OVERRIDES) {
    if (!method_exists(parent, methodName)) continue;
    const method = new ReflectionMethod(parent, methodName);
    if (method.isFinal()) return `${name}::${methodName}() is final`;
    if (!fits(method, taken, required)) return `${name}::${methodName}() has another signature than in wpdb`;
  }
  return null;
}

/** Why we cannot read the site's tables past this `$wpdb`. Null if we can, or if it has not connected yet. */
export function whyNotReadable(db: wpdb): string | null {
  const router = Router.of(db);
  if (router !== null) return router.isPartitioned() ? 'it spreads tables over several datasets' : null;
  if (class_exists('W3TC\\Enterprise_Dbcache_WpdbInjection_Cluster', false)) return 'it does not say which server is the primary';
  const handle = db.dbh ?? false;
  if (handle === false || handle instanceof mysqli) return null;
  if (is_a(db, 'WP_SQLite_DB') && (handle instanceof PDO || isSqlite2Engine(handle))) return null;
  return `its connection${is_object(handle) ? ` (${className(handle)})` : ''} is of a kind that vpdb cannot read from`;
}

/** The name of an anonymous class goes on, after a NUL, with its path. */
export function className(object: unknown): string {
  return get_class(object).split('\x00')[0] ?? '';
}

function fits(method: ReflectionMethod, taken: number, required: number): boolean {
  const parameters = method.getParameters();
  if (method.hasReturnType() || method.returnsReference() || parameters.length > taken) return false;
  return parameters.every(
    (parameter, index) =>
      !parameter.isVariadic() && !parameter.isPassedByReference() && (index >= required || !parameter.isOptional()),
  );
}
