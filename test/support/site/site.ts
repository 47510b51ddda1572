import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findStore } from '../../../scripts/wordpress/find-store.ts';
import { HttpClient } from '../../../scripts/wordpress/http-client.ts';
import { wpCli } from '../../../scripts/wordpress/wp-cli.ts';
import { ErrorLog } from '../error-log.ts';
import { isQuickStart, leanPhp } from '../quick-start.ts';
import { Repository } from '../repository.ts';
import type { Database } from './database.ts';
import { PhpProcess, type Exit } from './php-process.ts';
import { phpOptions, serverOpcache, type PhpIni } from './php-settings.ts';
import type { Row } from './sql-runner.ts';
import { testRun } from './test-run.ts';
import { wpConfig, type Constants } from './wp-config.ts';

export interface ProcessOptions {
  phpIni?: PhpIni;
  env?: NodeJS.ProcessEnv;
}

export interface RequestOptions extends ProcessOptions {
  /** The login or ID of the current user. */
  user?: string | number;
  /** Any JSON value; the code sees it as `$args`. */
  args?: unknown;
  /** Also load wp-admin's functions. */
  admin?: boolean;
  /** PHP to run before WordPress loads. */
  before?: string;
  /** Entries of `$_SERVER`. */
  server?: Record<string, string>;
}

export interface SiteSettings {
  url: string;
  prefix: string;
  constants: Constants;
  phpIni: PhpIni;
  allExtensions: boolean;
}

const requestScript = fileURLToPath(new URL('php/request.php', import.meta.url));

/** A WordPress on native PHP. Whatever runs PHP throws if db.php raised a warning, notice or deprecation. */
export class Site extends Repository {
  readonly root: string;
  readonly url: string;
  readonly prefix: string;
  readonly log: ErrorLog;

  /** `folder` holds the web root, and is a place for other files of the test. */
  constructor(readonly folder: string, readonly database: Database, private readonly settings: SiteSettings) {
    super();
    this.root = join(folder, 'public');
    this.url = settings.url;
    this.prefix = settings.prefix;
    this.log = new ErrorLog(join(folder, 'error.log'));
  }

  get store(): string {
    const store = this.settings.constants.VP_VPDB_DIR ?? findStore(this.path('wp-content'));
    if (typeof store !== 'string') throw new Error(`The site has no store. Its error log:\n${this.errorLog()}`);
    return store;
  }

  path(path: string): string {
    return join(this.root, path);
  }

  read(path: string): string {
    return readFileSync(this.path(path), 'utf8');
  }

  write(path: string, contents: string | Buffer): void {
    const folder = dirname(this.path(path));
    let existing = folder;
    while (!existsSync(existing)) existing = dirname(existing);
    if (!realpathSync(existing).startsWith(testRun().sites)) throw new Error(`${path} is shared between sites: pass ownCore`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(this.path(path), contents);
  }

  /** Changes constants in wp-config.php; null removes one. */
  configure(constants: Constants): void {
    Object.assign(this.settings.constants, constants);
    this.write('wp-config.php', wpConfig(this.prefix, { ...this.database.constants, ...this.settings.constants }));
  }

  /** Copies db.php in. A drop-in that is already there becomes db-parent.php. */
  installDropIn(): void {
    if (existsSync(this.path('wp-content/db.php'))) renameSync(this.path('wp-content/db.php'), this.path('wp-content/db-parent.php'));
    this.write('wp-content/db.php', readFileSync(testRun().dropIn));
    // Opcache skips a file that is brand new, and tells versions apart by their time.
    utimesSync(this.path('wp-content/db.php'), 1e9, 1e9);
  }

  errorLog(): string {
    return this.log.read();
  }

  /** Runs `code` in the global scope of one whole request, and gives what it returns, through JSON. */
  php(code: string, options: RequestOptions = {}) {
    return this.spawn(code, options).endInput().result();
  }

  /** Like php(), for tests that interleave or kill requests: the code can call `pause()`. */
  spawn(code: string, options: RequestOptions = {}) {
    const folder = this.prepareRequest(code, options);
    const running = this.start([requestScript, folder], options);
    const result = async () => {
      const { status, signal, stdout, stderr } = await running.exited;
      const logged = this.log.checkNewEntries();
      const file = join(folder, 'result.json');
      if (status === 0 && existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
      throw new Error(`The request did not finish (${signal ?? `status ${status}`}):\n${logged}${stderr}${stdout.slice(-2000)}`);
    };
    return Object.assign(running, { result });
  }

  /** `php wp-content/db.php …` */
  cli(...args: string[]): Promise<Exit> {
    return this.run(['wp-content/db.php', ...args]);
  }

  /** `wp …` */
  async wp(...args: string[]): Promise<Exit> {
    const env = { WP_CLI_ALLOW_ROOT: '1', WP_CLI_CONFIG_PATH: join(this.folder, 'wp-cli.yml'), PAGER: 'cat' };
    return this.run([await wpCli(), ...args], { env, phpIni: { disable_functions: '' } });
  }

  /** Runs `php …` in the web root to its end. */
  async run(args: string[], options: ProcessOptions & { input?: string } = {}): Promise<Exit> {
    const exit = await this.start(args, options).endInput(options.input).exited;
    const logged = this.log.checkNewEntries();
    if (exit.status === 255) throw new Error(`php ${args.join(' ')} crashed:\n${logged}${exit.stderr}${exit.stdout.slice(-2000)}`);
    return exit;
  }

  /** Starts `php …` in the web root. */
  start(args: string[], { phpIni, env }: ProcessOptions = {}): PhpProcess {
    const { allExtensions } = this.settings;
    const options = phpOptions(this.log.path, { ...this.settings.phpIni, ...phpIni }, allExtensions);
    return new PhpProcess([...options, ...args], this.root, { ...(allExtensions ? {} : leanPhp()), ...env });
  }

  /** Runs, in one cron request, the scheduled events whose hook starts with `hookPrefix`, due or not. Gives their hooks. */
  cron(hookPrefix = 'vp'): Promise<string[]> {
    return this.php(`
      $ran = [];
      foreach (_get_cron_array() as $time => $hooks) {
          foreach (array_filter($hooks, fn($hook) => strncmp($hook, $args, strlen($args)) === 0, ARRAY_FILTER_USE_KEY) as $hook => $events) {
              foreach ($events as $event) {
                  if (!$event['schedule']) wp_unschedule_event($time, $hook, $event['args']);
                  do_action_ref_array($hook, $event['args']);
                  $ran[] = $hook;
              }
          }
      }
      return $ran;
    `, { args: hookPrefix, before: "define('DOING_CRON', true);" });
  }

  /** Runs statements behind WordPress's back, on one connection. Gives the rows of the last; select HEX() of binary values. */
  sql(...statements: string[]): Row[] {
    return this.database.query(statements);
  }

  dump(): Buffer {
    return this.database.dump();
  }

  load(dump: Buffer | string): void {
    this.database.load(dump);
  }

  /** Starts `php -S`, and gives a client that is logged in as admin, or as `user`, or with null not at all. */
  async serve({ user = 'admin', workers = 1 }: { user?: string | null; workers?: number } = {}): Promise<HttpClient> {
    const env = workers > 1 ? { PHP_CLI_SERVER_WORKERS: String(workers) } : {};
    const phpIni = isQuickStart() ? serverOpcache : {};
    const [, port] = await this.start(['-S', '127.0.0.1:0'], { env, phpIni }).printed(/127\.0\.0\.1:(\d+)\) started/);
    const client = new HttpClient(this.url, Number(port), () => this.log.checkNewEntries());
    return user === null ? client : client.logIn(user);
  }

  private prepareRequest(code: string, { user, args, admin = false, before = '', server }: RequestOptions): string {
    const folder = mkdtempSync(join(this.folder, 'request-'));
    const { host, hostname, pathname } = new URL(`${this.url}/`);
    const request = { HTTP_HOST: host, SERVER_NAME: hostname, REQUEST_URI: pathname, REQUEST_METHOD: 'GET', REMOTE_ADDR: '127.0.0.1' };
    writeFileSync(join(folder, 'before.php'), `<?php ${before}`);
    writeFileSync(join(folder, 'code.php'), `<?php ${code}\n;return null;`);
    writeFileSync(join(folder, 'request.json'), JSON.stringify({
      root: this.root, user: user ?? null, args: args ?? null, admin, server: { ...request, ...server },
    }));
    return folder;
  }
}
