import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { HttpClient } from '../../../scripts/wordpress/http-client.ts';
import { onCleanUp } from './clean-up.ts';
import { PhpProcess, type Exit } from './php-process.ts';
import type { Site } from './site.ts';
import { testRun } from './test-run.ts';

export type CommandLine = (...args: string[]) => Promise<Exit>;

const script = fileURLToPath(new URL('wasm-php.js', import.meta.url));

/** WebAssembly cannot open MariaDB's socket, so it gets a port that leads there. */
async function relayToMariaDb(): Promise<number> {
  const relay = createServer({ noDelay: true }, (client) => pipeline(client, connect(testRun().socket), client, () => {}));
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onCleanUp(() => relay.close());
  return (relay.address() as AddressInfo).port;
}

/** Serves the site on another version of PHP, such as `7.4`. `cli` is `php wp-content/db.php …` on that version. */
export async function serveOnWasm(site: Site, version: string): Promise<{ visitor: HttpClient; cli: CommandLine }> {
  if (site.database.constants.DB_HOST?.includes(':')) site.configure({ DB_HOST: `127.0.0.1:${await relayToMariaDb()}` });
  const phpIni = { error_reporting: -1, display_errors: 0, log_errors: 1, error_log: site.log.path, memory_limit: '128M' };
  const settings = JSON.stringify({ version, folder: site.folder, root: site.root, url: site.url, phpIni });
  // Optimising PHP's 19 MB of WebAssembly takes V8 longer than it saves in a test.
  const command = ['--liftoff-only', script, settings];
  const start = (...args: string[]) => new PhpProcess([...command, ...args], site.root, {}, process.execPath).endInput();
  const [, port] = await start().printed(/Listening on (\d+)\./);
  return {
    visitor: new HttpClient(site.url, Number(port), () => site.log.checkNewEntries()),
    async cli(...args) {
      const exit = await start(site.path('wp-content/db.php'), ...args).exited;
      site.log.checkNewEntries();
      return exit;
    },
  };
}
