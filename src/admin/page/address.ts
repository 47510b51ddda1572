// The page's own addresses, and what a request to it carries.
import type { EntityTable } from '../../entities/entity-table';

export const PAGE_SLUG = 'vpdb';

/** A name and a value of a query string. */
export type Parameter = readonly [string, string];

/** The network's dashboard has no Tools menu. */
export function parentMenu(): string {
  return is_network_admin() ? 'settings.php' : 'tools.php';
}

/** Parameters with an empty value are left out. */
export function pageUrl(...parameters: Parameter[]): string {
  return is_network_admin() ? networkPageUrl(...parameters) : admin_url(`tools.php?${queryString(parameters)}`);
}

export function networkPageUrl(...parameters: Parameter[]): string {
  return network_admin_url(`settings.php?${queryString(parameters)}`);
}

/** Empty unless the address has it as text. */
export function queryText(name: string): string {
  return unslashed(_GET.get(name));
}

export function queryList(name: string): readonly string[] {
  const value = _GET.get(name);
  return (is_array(value) ? [...value.values()].map((item) => unslashed(item)) : [unslashed(value)]).filter(
    (item) => item !== '',
  );
}

/** What the address has as `name[key]=value`. */
export function queryMap(name: string): ReadonlyMap<string, string> {
  const value = _GET.get(name);
  const entries = new Map<string, string>();
  if (is_array(value)) for (const [key, item] of value) entries.set(key, unslashed(item));
  return entries;
}

export function postedText(name: string): string {
  return unslashed(_POST.get(name));
}

/** From 1. */
export function pageNumber(): number {
  const text = queryText('paged');
  return /^\d{1,9}$/.test(text) ? Math.max(1, parseInt(text, 10)) : 1;
}

/** Whether a form was sent. Ends the request if it lacks the nonce for `action`. */
export function isConfirmed(action: string): boolean {
  if (_SERVER.get('REQUEST_METHOD') !== 'POST') return false;
  check_admin_referer(action);
  return true;
}

export function redirectTo(url: string): never {
  wp_safe_redirect(url, 303);
  exit(0);
}

function queryString(parameters: readonly Parameter[]): string {
  let query = `page=${PAGE_SLUG}`;
  for (const [name, value] of parameters) {
    if (value !== '') query += `&${rawurlencode(name)}=${rawurlencode(value)}`;
  }
  return query;
}

/** WordPress adds slashes to all input. */
function unslashed(value: unknown): string {
  return typeof value === 'string' ? stripslashes(value) : '';
}

/** `id` is a VPID, or a natural key such as an option's name. */
export function entityHistoryUrl(table: EntityTable, id: string): string {
  const search: Parameter = ['s', /^[\w.-]+$/.test(id) ? `vpid:${id}` : `vpid:"${id.replaceAll('"', '*')}"`];
  const isElsewhere = is_multisite() && (table.rules.definition.network || table.siteId !== get_current_blog_id());
  return isElsewhere ? networkPageUrl(search) : pageUrl(search);
}
