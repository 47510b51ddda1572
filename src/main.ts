import { addAdminHooks } from './admin/hooks';
import { registerRoutes } from './admin/rest/routes';
import { withHealthTests } from './admin/status/site-health';
import { Script } from './cli/script';
import { joinWpCli } from './cli/wp-cli';
import { switchSetting } from './platform/settings';
import { addSiteHooks } from './proxy/hooks/site-hooks';
import { Request } from './proxy/request';
import { findParentDropIn, takeOver } from './proxy/take-over';
import { Alarm } from './store/alarm';
import { handOverAtExit } from './store/ownership';
import { Store } from './store/store';

/**
 * The file to load before `start`, in db.php's own scope, where it finds `$wpdb`.
 * @php Vpdb\Main\parentDropIn
 */
export function parentDropIn(): string | null {
  return class_exists('wpdb', false) ? findParentDropIn() : null;
}

/** Runs when db.php is loaded. Outside WordPress it does nothing. */
export function start(dropIn: string): void {
  if (!class_exists('wpdb', false)) return;
  track(dropIn);
  if (class_exists('WP_CLI\\Runner', false)) joinWpCli();
}

/**
 * Null unless db.php is the script that PHP's command line runs.
 * @php Vpdb\Main\script
 */
export function script(dropIn: string, startDropIn: () => void): Script | null {
  const path = _SERVER.get('SCRIPT_FILENAME');
  // Playground serves web requests under the name cli.
  const isCommandLine = PHP_SAPI === 'cli' && !_SERVER.has('REQUEST_METHOD');
  return isCommandLine && typeof path === 'string' && realpath(path) === dropIn ? Script.prepare(dropIn, startDropIn) : null;
}

function track(dropIn: string): void {
  if (switchSetting('VP_DISABLED', false)) {
    const store = Store.find();
    if (store !== null) Alarm.notePause(store);
    return;
  }
  const db = takeOver();
  if (db === null) return;
  Request.begin(db, dropIn);
  if (PHP_SAPI === 'cli') handOverAtExit(() => (Request.current?.interceptor ?? null) !== null);
  addSiteHooks();
  add_action('rest_api_init', () => registerRoutes());
  add_filter('site_status_tests', (tests: unknown) => withHealthTests(tests));
  if (defined('WP_ADMIN')) addAdminHooks();
}
