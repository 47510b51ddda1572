import { existsSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../cache.ts';
import { unpackFromDebian } from './debian.ts';
import { downloadZip } from './zip.ts';

// Debian's testing suite has the latest WordPress, but packages drop out of it now and then.
const releases = {
  newest: { suites: ['forky', 'trixie'], archive: 'latest.zip' },
  oldest: { suites: ['bookworm'], archive: 'wordpress-6.1.9.zip' },
};

export type Release = keyof typeof releases;

export function wordPressVersion(core: string): string {
  const version = /^\$wp_version = '(.+)';/m.exec(readFileSync(join(core, 'wp-includes/version.php'), 'utf8'))?.[1];
  if (version === undefined) throw new Error(`${core} names no WordPress version`);
  return version;
}

async function download(release: Release, folder: string, scratch: string): Promise<void> {
  const { suites, archive } = releases[release];
  const faults = new Set<string>();
  for (const suite of suites) {
    try {
      return unpackFromDebian(suite, folder, join(scratch, suite));
    } catch (error) {
      faults.add((error as Error).message);
      for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
    }
  }
  await downloadZip(`https://wordpress.org/${archive}`, folder, scratch).catch((error: Error) => {
    throw new Error(`Could not get WordPress. Set WP_CORE_DIR to a copy of it.
From Debian: ${[...faults].join('\n')}
From wordpress.org: ${error.message}`);
  });
}

/** A folder of WordPress's files, shared and never written to. WP_CORE_DIR stands in for the newest. */
export async function wordPressCore(release: Release = 'newest'): Promise<string> {
  const given = process.env.WP_CORE_DIR;
  if (given && release === 'newest') {
    if (!existsSync(join(given, 'wp-settings.php'))) throw new Error(`WP_CORE_DIR holds no WordPress: ${given}`);
    return realpathSync(given);
  }
  return realpathSync(await cached(`core-${releases[release].suites[0]}`, async (folder, scratch) => {
    console.log(`Downloading the ${release} WordPress`);
    await download(release, folder, scratch);
    for (const name of ['wp-config.php', '.htaccess']) rmSync(join(folder, name), { force: true });
    console.log(`Got WordPress ${wordPressVersion(folder)}`);
  }));
}
