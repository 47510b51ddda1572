import { DIGITS, type FoundIds } from './found-ids';
import type { SiteUrls } from './site-urls';

/** Finds IDs in the query of links to the site, as in `?p=42`. */
export function findLinkIds(text: string, urls: SiteUrls, parameters: ReadonlyMap<string, string>, found: FoundIds): void {
  if (parameters.size === 0 || !text.includes('?')) return;
  const search = urls.searchIn(text);
  let url = search.next(0);
  while (url !== null) {
    const end = url.end + strcspn(text, ' \t\r\n"\'<>[]', url.end);
    findInLink(text.slice(url.end, end), url.end, parameters, found);
    url = search.next(end);
  }
}

function findInLink(link: string, offset: number, parameters: ReadonlyMap<string, string>, found: FoundIds): void {
  let at = strcspn(link, '?#');
  if (link.charAt(at) !== '?') return;
  at++;
  while (at < link.length) {
    const equals = at + strcspn(link, '=&#\\', at);
    const entity = link.charAt(equals) === '=' ? parameters.get(link.slice(at, equals)) : undefined;
    if (entity !== undefined) {
      const end = equals + 1 + strspn(link, DIGITS, equals + 1);
      if (!/^(?:[\w%-]|[.,]\w)/.test(link.slice(end, end + 2))) found.add(offset + equals + 1, link.slice(equals + 1, end), entity);
    }
    at = equals + strcspn(link, '&#\\', equals);
    if (link.charAt(at) === '#') return;
    at += separatorLength(link.slice(at, at + 10));
  }
}

/** An ampersand as HTML and JSON spell it. */
function separatorLength(ahead: string): number {
  return Math.max(1, ahead.length - ahead.replace(/^(?:&|\\u0026)(?:amp;|#0?38;)?/, '').length);
}
