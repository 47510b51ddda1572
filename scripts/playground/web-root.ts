import { copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtDropIn } from '../drop-in.ts';
import { wordPressCore, wordPressVersion } from '../wordpress/core.ts';

// They must hold during the installation too, and Playground defines its own constants only afterwards.
const quietSite = `<?php
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('DISABLE_WP_CRON', true);
define('AUTOMATIC_UPDATER_DISABLED', true);
// Should SQLite fail to load, this makes mysqli throw before it tries a MySQL server that may run on this machine.
define('MYSQL_CLIENT_FLAGS', 'This site runs only on SQLite');
$GLOBALS['wp_filter']['pre_wp_mail'][10][] = ['accepted_args' => 0, 'function' => fn() => true];
`;

/** Replaces `root` with a WordPress that is not installed yet and has db.php in place. Returns its version. */
export async function layOutWebRoot(root: string): Promise<string> {
  const dropIn = builtDropIn();
  const core = await wordPressCore();
  rmSync(root, { recursive: true, force: true });
  cpSync(core, root, { recursive: true, dereference: true });
  copyFileSync(dropIn, join(root, 'wp-content/db.php'));
  return wordPressVersion(root);
}

export function configureForPlayground(root: string): void {
  writeFileSync(join(root, 'wp-config.php'), readFileSync(join(root, 'wp-config-sample.php'), 'utf8').replace('<?php', quietSite));
}
