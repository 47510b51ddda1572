import { request, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';

export interface HttpResponse {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

type Headers = Record<string, string>;

/** One visitor of a WordPress on this machine. It keeps cookies, and follows no redirect. */
export class HttpClient {
  // Without this cookie, Playground under wp-env logs every visitor in as admin.
  private readonly cookies = new Map([['playground_auto_login_already_happened', '1']]);
  private restNonce: string | undefined;

  /** `url` is what the site calls itself, which need not resolve: requests go to `port` on 127.0.0.1. */
  constructor(readonly url: string, readonly port: number, private readonly afterRequest: () => unknown = () => {}) {}

  /** Someone else, who is not logged in. */
  visitor(): HttpClient {
    return new HttpClient(this.url, this.port, this.afterRequest);
  }

  /** `target` is a path, or a URL of the site. */
  async request(method: string, target: string, body: string | Buffer = '', headers: Headers = {}): Promise<HttpResponse> {
    const { host, pathname, search } = new URL(target, `${this.url}/`);
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request({
        host: '127.0.0.1', port: this.port, method, path: pathname + search, agent: false,
        headers: { host, cookie, 'content-length': Buffer.byteLength(body), ...headers },
      }, resolve).on('error', reject).end(body);
    });
    const text = (await buffer(response)).toString();
    for (const header of response.headers['set-cookie'] ?? []) {
      const [, name = '', value = ''] = /^([^=]+)=([^;]*)/.exec(header) ?? [];
      this.cookies.set(name, value);
    }
    this.afterRequest();
    return { status: response.statusCode ?? 0, headers: response.headers, text };
  }

  get(target: string): Promise<HttpResponse> {
    return this.request('GET', target);
  }

  post(target: string, form: Record<string, string>): Promise<HttpResponse> {
    return this.request('POST', target, new URLSearchParams(form).toString(), { 'content-type': 'application/x-www-form-urlencoded' });
  }

  async logIn(login = 'admin', password = 'password'): Promise<this> {
    const { status, text } = await this.post('wp-login.php', { log: login, pwd: password });
    const loggedIn = [...this.cookies.keys()].some((name) => name.startsWith('wordpress_logged_in_'));
    if (status !== 302 || !loggedIn) throw new Error(`Could not log in as ${login} (${status}):\n${text}`);
    this.restNonce = (await this.get('wp-admin/admin-ajax.php?action=rest-nonce')).text;
    return this;
  }

  /** `route` is like `/wp/v2/posts?per_page=1`. */
  async rest(method: string, route: string, data?: unknown) {
    const headers = { 'content-type': 'application/json', ...(this.restNonce === undefined ? {} : { 'x-wp-nonce': this.restNonce }) };
    const response = await this.request(method, `index.php?rest_route=${route.replace('?', '&')}`, JSON.stringify(data), headers);
    try {
      return { ...response, json: JSON.parse(response.text) };
    } catch {
      throw new Error(`${method} ${route} gave no JSON (${response.status}):\n${response.text}`);
    }
  }
}
