import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached, cacheKey } from '../../../scripts/cache.ts';
import { wordPressCore, wordPressVersion, type Release } from '../../../scripts/wordpress/core.ts';
import { sqliteDropIn, sqlitePlugin } from '../../../scripts/wordpress/sqlite-plugin.ts';
import { onCleanUp } from './clean-up.ts';
import { mariaDbDatabase, sqliteDatabase, type Database } from './database.ts';
import { installationSteps, installWordPress } from './install-wordpress.ts';
import { mySqlProgram } from './mariadb-server.ts';
import { removeCompiledCode, type PhpIni } from './php-settings.ts';
import { layOutCore } from './site-files.ts';
import { Site } from './site.ts';
import { testRun } from './test-run.ts';
import { networkConstants, type Constants } from './wp-config.ts';

export const engines = ['mariadb', 'sqlite'] as const;

const defaults = {
  engine: 'mariadb' as (typeof engines)[number],
  wordpress: 'newest' as Release,
  url: 'http://site.test',
  prefix: 'wp_',
  multisite: false,
  /** False leaves the database empty. */
  installed: true,
  dropIn: true,
  /** False makes no request after copying db.php, so that the test sees the first snapshot happen. */
  snapshot: true,
  /** Copy wp-includes instead of linking it, so that its real paths are under ABSPATH. Slower. */
  ownCore: false,
  /** Use that site's database: a second web server. */
  databaseOf: undefined as Site | undefined,
  constants: {} as Constants,
  /** Path in the web root => contents. */
  files: {} as Record<string, string | Buffer>,
  phpIni: {} as PhpIni,
  /** Also load the extensions that few tests need, such as gd. Slower. */
  allExtensions: false,
};

type SiteOptions = typeof defaults;

async function emptySite(options: SiteOptions): Promise<Site> {
  const { engine, wordpress, url, prefix, ownCore, databaseOf, phpIni, allExtensions } = options;
  const folder = mkdtempSync(join(testRun().sites, 'site_'));
  const plugin = engine === 'sqlite' ? await sqlitePlugin() : undefined;
  const database: Database = databaseOf?.database
    ?? (plugin ? sqliteDatabase(join(folder, 'public/wp-content/database/.ht.sqlite'), plugin) : mariaDbDatabase(basename(folder)));
  onCleanUp(() => {
    if (process.env.VPDB_KEEP_SITES) return;
    database.drop();
    removeCompiledCode(folder);
    rmSync(folder, { recursive: true, force: true });
  });
  const site = new Site(folder, database, { url, prefix, constants: {}, phpIni, allExtensions });
  layOutCore(await wordPressCore(wordpress), site.root, { share: !ownCore });
  site.configure({});
  if (plugin) site.write('wp-content/db.php', sqliteDropIn(plugin));
  return site;
}

async function installedDatabase({ engine, wordpress, url, prefix, multisite }: SiteOptions): Promise<Buffer> {
  const shape = { engine, wordpress, url, prefix, multisite };
  const version = wordPressVersion(await wordPressCore(wordpress));
  const key = cacheKey(shape, version, await sqlitePlugin(), installationSteps, mySqlProgram);
  const folder = await cached(`site-${key}`, async (draft) => {
    const site = await emptySite({ ...defaults, ...shape });
    await installWordPress(site, multisite);
    writeFileSync(join(draft, 'dump'), site.dump());
  });
  return readFileSync(join(folder, 'dump'));
}

/** A new WordPress with the user admin (password "password"), removed when the test file ends. */
export async function createSite(overrides: Partial<SiteOptions> = {}): Promise<Site> {
  const options = { ...defaults, ...overrides };
  if (options.databaseOf && options.engine === 'sqlite') throw new Error('Only MariaDB can be shared between sites');
  const site = await emptySite(options);
  if (options.installed && !options.databaseOf) site.load(await installedDatabase(options));
  site.configure({ ...(options.multisite && options.installed ? networkConstants(options.url) : {}), ...options.constants });
  for (const [path, contents] of Object.entries(options.files)) site.write(path, contents);
  if (options.dropIn) site.installDropIn();
  if (options.dropIn && options.installed && options.snapshot) await site.php('');
  return site;
}
