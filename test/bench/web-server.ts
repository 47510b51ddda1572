import { once } from 'node:events';
import { connect } from 'node:net';
import type { Site } from '../support/site.ts';
import { phpScript } from './command.ts';

/** Undoes the tests' file cache: compiled code stays in shared memory, as on a real server. */
export const sharedOpcache = {
  'opcache.enable': 1,
  'opcache.file_cache': '',
  'opcache.file_cache_only': 0,
  'opcache.blacklist_filename': '',
  'opcache.file_update_protection': 0,
};

export interface Answer {
  milliseconds: number;
  text: string;
}

interface Visit {
  /** What the response must hold. */
  expected: string;
  headers?: Record<string, string>;
  /** Makes it a POST. */
  json?: unknown;
}

/** One `php -S` process that serves any site. */
export class WebServer {
  private constructor(private readonly port: number) {}

  /** PHP's errors go to the log of `owner`. */
  static async start(owner: Site, { opcache = true } = {}): Promise<WebServer> {
    const phpIni = { ...sharedOpcache, 'opcache.enable': Number(opcache), max_execution_time: 0 };
    const [, port] = await owner.start(['-q', '-S', '127.0.0.1:0', phpScript('router')], { phpIni }).printed(/:(\d+)\) started/);
    return new WebServer(Number(port));
  }

  /** Timed until PHP closes the connection, which it does after the shutdown functions. */
  async visit(site: Site, target: string, { expected, headers = {}, json }: Visit): Promise<Answer> {
    const body = JSON.stringify(json) ?? '';
    const all = { Host: new URL(site.url).host, 'X-Root': site.root, 'Content-Length': Buffer.byteLength(body), ...headers };
    const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`).join('');
    const socket = connect(this.port, '127.0.0.1');
    const chunks: Buffer[] = [];
    socket.on('data', (chunk) => chunks.push(chunk));
    await once(socket, 'connect');
    const start = performance.now();
    socket.write(`${body === '' ? 'GET' : 'POST'} ${target} HTTP/1.0\r\n${lines}\r\n${body}`);
    await once(socket, 'end');
    const milliseconds = performance.now() - start;
    const text = Buffer.concat(chunks).toString();
    if (!/^HTTP\/1\.\d 200/.test(text) || !text.includes(expected)) {
      throw new Error(`${target} did not answer with "${expected}":\n${text.slice(0, 300)}\n...\n${text.slice(-1500)}\n${site.errorLog()}`);
    }
    return { milliseconds, text };
  }

  /** Runs one of the jobs of php/work.php. */
  work(site: Site, query: string): Promise<Answer> {
    return this.visit(site, `/work?${query}`, { expected: 'work done' });
  }
}

/** The headers of a logged-in administrator, for wp-admin and REST. */
export function administrator(site: Site): Promise<Record<string, string>> {
  return site.php(`
    $until = time() + DAY_IN_SECONDS;
    $token = WP_Session_Tokens::get_instance(1)->create($until);
    $cookies = [];
    foreach ([AUTH_COOKIE => 'auth', LOGGED_IN_COOKIE => 'logged_in'] as $name => $scheme) {
        $_COOKIE[$name] = wp_generate_auth_cookie(1, $until, $scheme, $token);
        $cookies[] = "$name=" . rawurlencode($_COOKIE[$name]);
    }
    return ['Cookie' => implode('; ', $cookies), 'X-WP-Nonce' => wp_create_nonce('wp_rest'), 'Content-Type' => 'application/json'];
  `, { user: 1 });
}
