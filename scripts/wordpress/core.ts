import { existsSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../cache.ts';
import { unpackFromDebian } from './debian.ts';
import { downloadZip } from './zip.ts';

const releases = {
  newest: { suite: 'forky', archive: 'latest.zip' },
  oldest: { suite: 'bookworm', archive: 'wordpress-6.1.9.zip' },
};

export type Release = keyof typeof releases;

export function wordPressVersion(core: string): string {
  const version = /^\$wp_version = '(.+)';/m.exec(readFileSync(join(core, 'wp-includes/version.php'), 'utf8'))?.[1];
  if (version === undefined) throw new Error(`${core} names no WordPress version`);
  return version;
}

async function download(release: Release, folder: string, scratch: string): Promise<void> {
  const { suite, archive } = releases[release];
  try {
    unpackFromDebian(suite, folder, scratch);
  } catch (error) {
    console.log(`Not from Debian (${(error as Error).message}), so from wordpress.org`);
    await downloadZip(`https://wordpress.org/${archive}`, folder, scratch);
  }
  for (const name of ['wp-config.php', '.htaccess']) rmSync(join(folder, name), { force: true });
}

/** A folder of WordPress's files, shared and never written to. WP_CORE_DIR stands in for the newest. */
export async function wordPressCore(release: Release = 'newest'): Promise<string> {
  const given = process.env.WP_CORE_DIR;
  if (given && release === 'newest') {
    if (!existsSync(join(given, 'wp-settings.php'))) throw new Error(`WP_CORE_DIR holds no WordPress: ${given}`);
    return realpathSync(given);
  }
  return realpathSync(await cached(`wordpress-${releases[release].suite}`, async (folder, scratch) => {
    console.log(`Downloading the ${release} WordPress`);
    await download(release, folder, scratch);
    console.log(`Got WordPress ${wordPressVersion(folder)}`);
  }));
}
