import { join } from 'node:path';
import { findStore } from '../../scripts/wordpress/find-store.ts';
import { HttpClient } from '../../scripts/wordpress/http-client.ts';
import { ErrorLog } from '../support/error-log.ts';
import { Repository } from '../support/repository.ts';
import { createSite } from '../support/site.ts';
import { serveOnWasm, type CommandLine } from '../support/site/wasm.ts';

/** A running site of which a test knows only the address and the files. */
export class ServedSite extends Repository {
  /** `cli` is missing where no command can be run. */
  constructor(readonly root: string, readonly log: ErrorLog, readonly visitor: HttpClient, readonly cli?: CommandLine) {
    super();
  }

  get store(): string {
    const store = findStore(join(this.root, 'wp-content'));
    if (store === undefined) throw new Error(`The site has no store. Its error log:\n${this.log.read()}`);
    return store;
  }
}

interface Environment {
  name: string;
  /** What PHP_VERSION starts with. */
  php: string;
  hasCommandLine: boolean;
  open(): Promise<ServedSite>;
}

function underWpEnv(url: string, root: string): Environment {
  const log = new ErrorLog(join(root, 'wp-content/debug.log'));
  const visitor = new HttpClient(url, Number(new URL(url).port), () => log.checkNewEntries());
  return { name: 'wp-env', php: '8.3', hasCommandLine: false, open: async () => new ServedSite(root, log, visitor) };
}

function onWasm(php: string, wordpress: 'oldest' | 'newest', engine: 'mariadb' | 'sqlite'): Environment {
  const open = async () => {
    const site = await createSite({ wordpress, engine, snapshot: false });
    const { visitor, cli } = await serveOnWasm(site, php);
    return new ServedSite(site.root, site.log, visitor, cli);
  };
  return { name: `PHP ${php}, the ${wordpress} WordPress, ${engine}`, php, hasCommandLine: true, open };
}

const { VPDB_WP_ENV_URL: url, VPDB_WP_ENV_ROOT: root } = process.env;

// The SQLite driver does not run on the oldest WordPress.
export const environments = url && root ? [underWpEnv(url, root)] : [
  onWasm('7.4', 'oldest', 'mariadb'),
  onWasm('7.4', 'newest', 'sqlite'),
  onWasm('8.5', 'newest', 'mariadb'),
];
