import { textSetting } from '../platform/settings';
import { type Arguments, findCommand, optionValue, parseArguments, plainWords, unknownCommand } from './arguments';
import { DONE, FAILED, UsageError } from './command';
import { COMMANDS } from './command-table';
import { Console } from './console';
import { findLoader } from './find-wordpress';
import { commandHelp, overview } from './help';
import { prepareWordPress, reportFailure, runCommand } from './run-command';

/** `php wp-content/db.php <command>`. */
export class Script {
  private hasLoaded = false;

  /** `loader` is wp-load.php, which has to be required in the global scope before `run`. */
  private constructor(readonly loader: string, private readonly parsed: Arguments, private readonly program: string) {}

  /** Exits if the command line asks only for help, or is wrong. `startDropIn` does what loading db.php would. */
  static prepare(dropIn: string, startDropIn: () => void): Script {
    const given = _SERVER.get('argv');
    const all = is_array(given) ? [...given.values()].map((word) => (typeof word === 'string' ? word : '')) : [];
    const path = all[0] ?? dropIn;
    const words = all.slice(1).map((word) => (word === '-h' ? '--help' : word === '-y' ? '--yes' : word));
    const program = `php ${path}`;
    const help = helpFor(words, program);
    if (help !== null) {
      new Console('table', false, false).line(help);
      exit(DONE);
    }
    const command = findCommand(COMMANDS, words);
    try {
      if (command === null) throw unknownCommand(COMMANDS, words);
      const parsed = parseArguments(command, words);
      const script = new Script(loaderFor(parsed, path, dropIn), parsed, program);
      pretendRequest(optionValue(parsed, 'url'));
      script.steerWordPress(dropIn, startDropIn);
      return script;
    } catch (error) {
      return exit(reportFailure(error, program, command));
    }
  }

  run(): void {
    this.endLoading();
    exit(runCommand(this.parsed, this.program, false));
  }

  private steerWordPress(dropIn: string, startDropIn: () => void): void {
    const filters = new Map<string, (value: unknown) => unknown>([
      ['enable_maintenance_mode', () => false],
      ['enable_loading_advanced_cache_dropin', () => false],
      ['ms_site_check', () => true],
      ['wp_die_handler', () => (message: unknown): void => this.fail(plainText(message))],
      ['ms_site_not_found', () => this.fail('This network has no site at that address. Name one with --url=<url>.')],
      ['enable_wp_debug_mode_checks', (isEnabled) => {
        if (realpath(`${WP_CONTENT_DIR}/db.php`) !== dropIn) {
          this.fail(`The site in ${ABSPATH} does not use this file. Copy it to ${WP_CONTENT_DIR}/db.php and run it there.`);
        }
        const domain = textSetting('DOMAIN_CURRENT_SITE');
        if (domain !== null && !this.parsed.options.has('url')) pretendRequest(domain + (textSetting('PATH_CURRENT_SITE') ?? '/'));
        GLOBALS.set('wpdb', new DatabaseStandIn(() => this.connect(startDropIn)));
        return isEnabled;
      }],
    ]);
    // WordPress takes over the hooks that it finds in this form.
    const hooks = new Map<string, unknown>();
    for (const [name, callback] of filters) hooks.set(name, new Map([[10, [{ function: callback, accepted_args: 1 }]]]));
    GLOBALS.set('wp_filter', hooks);
    ob_start();
    register_shutdown_function(() => {
      const last = error_get_last();
      const cause = last !== null && last.type === E_ERROR ? ` ${last.message}` : '';
      if (!this.hasLoaded) this.fail(`WordPress or a plugin ended the process before the command could run.${cause}`);
    });
  }

  private connect(startDropIn: () => void): void {
    GLOBALS.set('wpdb', null);
    try {
      startDropIn();
      require_wp_db();
      // This is the look for a failed connection that the stand-in has intercepted.
      wp_set_wpdb_vars();
      prepareWordPress(this.parsed.command);
    } catch (error) {
      this.endLoading();
      exit(reportFailure(error, this.program, this.parsed.command));
    }
  }

  /** What plugins and PHP print must not end up in a command's JSON. */
  private endLoading(): void {
    if (this.hasLoaded) return;
    this.hasLoaded = true;
    let printed = '';
    for (let level = ob_get_level(); level > 0; level--) {
      const text = quietly(ob_get_clean());
      if (text !== false) printed = text + printed;
    }
    if (printed.trim() !== '') new Console('table', false, false).note(printed.trim());
    const display = ini_get('display_errors');
    const showsErrors = display !== false && /^(?:1|on|true|yes|stdout)$/i.test(display);
    if (showsErrors && function_exists('ini_set')) ini_set('display_errors', 'stderr');
  }

  private fail(message: string): void {
    this.endLoading();
    new Console('table', false, false).error(message);
    exit(FAILED);
  }
}

/**
 * PHP counts the running script as included, so WordPress does not load db.php. This takes the place of `$wpdb` until
 * WordPress first looks at it, which it does right after the point where it would have loaded the drop-in.
 */
class DatabaseStandIn {
  constructor(private readonly connect: () => void) {}

  __isset(name: string): boolean {
    const connect = this.connect;
    if (name === 'error') connect();
    return false;
  }
}

function helpFor(words: readonly string[], program: string): string | null {
  const plain = plainWords(words);
  if (plain.length === 0 && words.includes('--version')) return `vpdb ${VPDB_VERSION}`;
  const topic = (plain[0] ?? '') === 'help' ? plain.slice(1) : plain;
  if (words.length > 0 && topic.length === plain.length && !words.includes('--help')) return null;
  if (topic.length === 0) return overview(program, COMMANDS);
  const command = findCommand(COMMANDS, topic);
  if (command !== null) return commandHelp(program, command);
  const group = COMMANDS.filter((candidate) => candidate.name.startsWith(`${topic.join(' ')} `));
  return group.length === 0 ? null : overview(program, group);
}

function loaderFor(parsed: Arguments, script: string, dropIn: string): string {
  const folder = optionValue(parsed, 'path');
  if (folder !== null && !is_file(`${folder}/wp-load.php`)) throw new UsageError(`There is no wp-load.php in ${folder}.`);
  const loader = folder === null ? findLoader(script, dropIn) : realpath(`${folder}/wp-load.php`);
  if (loader === null || loader === false) {
    throw new Error('Cannot find WordPress. Copy this file to wp-content/db.php, or name the folder of wp-load.php with --path=<folder>.');
  }
  if (!is_file(`${dirname(loader)}/wp-config.php`) && !is_file(`${dirname(dirname(loader))}/wp-config.php`)) {
    throw new Error(`The WordPress in ${dirname(loader)} has no wp-config.php yet.`);
  }
  return loader;
}

/** WordPress, wp-config.php and plugins read these without asking whether they are set. */
function pretendRequest(url: string | null): void {
  const parts = /^(?:(https?):\/\/)?([\w.[\]:-]+)(\/[^?#]*)?$/i.exec(url ?? 'localhost');
  if (parts === null) throw new UsageError(`--url takes a site's address, such as https://example.com/shop, not "${url ?? ''}".`);
  const host = parts[2] ?? '';
  const isSecure = (parts[1] ?? '').toLowerCase() === 'https';
  const request = new Map<string, unknown>([
    ['REQUEST_URI', `${(parts[3] ?? '').replace(/\/+$/, '')}/`],
    ['REQUEST_METHOD', 'GET'],
    ['REMOTE_ADDR', '127.0.0.1'],
    ['SERVER_PROTOCOL', 'HTTP/1.1'],
    ['SERVER_NAME', host.replace(/:\d+$/, '')],
    ['SERVER_PORT', isSecure ? '443' : '80'],
    ['HTTP_HOST', host],
  ]);
  for (const [name, value] of _SERVER) {
    if (!request.has(name)) request.set(name, value);
  }
  if (isSecure) request.set('HTTPS', 'on');
  GLOBALS.set('_SERVER', request);
}

function plainText(message: unknown): string {
  const html = message instanceof WP_Error ? message.get_error_message() : message;
  const text = typeof html === 'string' ? html_entity_decode(strip_tags(html.replace(/<\/(?:h1|p|li)>/g, ' '))) : '';
  return text.trim() === '' ? 'WordPress has stopped without giving a reason.' : text.replace(/\s+/g, ' ').trim();
}
