import { join } from 'node:path';
import { cached } from '../cache.ts';
import { capture } from '../commands.ts';

/** The script that starts WP-CLI's framework. It has none of the bundled commands, such as `wp post`. */
export async function wpCli(): Promise<string> {
  const folder = await cached('wp-cli-2.11', (cwd) => {
    const options = { cwd, env: { ...process.env, COMPOSER_ALLOW_SUPERUSER: '1' } };
    const install = (...extra: string[]) => capture('composer', ['require', '--no-interaction', 'wp-cli/wp-cli:~2.11.0', ...extra], options);
    try {
      install();
    } catch {
      // Some mirrors hold only this Mustache, which renders WP-CLI's help just as well.
      install('mustache/mustache:2.13.0 as 2.14.2');
    }
  });
  return join(folder, 'vendor/wp-cli/wp-cli/php/boot-fs.php');
}
