import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

export const theme = 'twentytwentythree';

// No file in these finds wp-load.php from its own path, so sites can share them, and their compiled code with them.
const sharedFolders = ['wp-includes', 'wp-admin/includes', 'wp-admin/css', 'wp-admin/images', 'wp-admin/js'];

/** Gives `root` WordPress's files, one theme and no plugin. */
export function layOutCore(core: string, root: string, { share }: { share: boolean }): void {
  const copy = (path: string) => {
    if (share && sharedFolders.includes(path)) return symlinkSync(join(core, path), join(root, path));
    if (!statSync(join(core, path)).isDirectory()) return copyFileSync(join(core, path), join(root, path));
    mkdirSync(join(root, path), { recursive: true });
    for (const name of readdirSync(join(core, path))) copy(`${path}/${name}`);
  };
  if (!existsSync(join(core, 'wp-content/themes', theme))) throw new Error(`${core} lacks the theme ${theme}`);
  mkdirSync(join(root, 'wp-content/plugins'), { recursive: true });
  const scripts = readdirSync(core).filter((name) => name.endsWith('.php') && name !== 'wp-config.php');
  for (const path of [...scripts, 'wp-admin', 'wp-includes', `wp-content/themes/${theme}`]) copy(path);
}
