import type { Container, Entry, Node } from './entity-file';
import { type FoundId, isIdInText } from './found-ids';
import type { IdFinder } from './id-finder';
import { isContainer, visibleKey, withEntries } from './nodes';
import type { PathMatcher } from './path-matcher';
import { escapeText, PREFIX_MARKER, separatorFor } from './portable-text';
import { type IdResolver, PREFIX_TARGET } from './reference-rules';
import { looksSerialized } from './serialized-reader';
import type { SiteUrls } from './site-urls';

/** Turns the strings and trees of one value into portable ones. */
export class PortableEncoder {
  constructor(
    private readonly urls: SiteUrls,
    private readonly tablePrefix: string,
    private readonly finder: IdFinder,
    private readonly ids: IdResolver,
  ) {}

  text(raw: string, matcher: PathMatcher): string {
    if (raw.startsWith(this.tablePrefix) && matcher.reaches(PREFIX_TARGET, false)) return this.withPrefix(raw);
    return withVpids(raw, this.finder.find(raw, matcher, 0), this.ids, holdsLengths(raw) ? null : this.urls);
  }

  /** Null where nothing changes, so that a large tree is shared and not copied. */
  changed(node: Node, matcher: PathMatcher): Node | null {
    if (node.type === 'nested') {
      const root = this.changed(node.root, matcher);
      return root === null ? null : { type: 'nested', root };
    }
    if (isContainer(node)) return this.changedContainer(node, matcher);
    if (node.type !== 'string' && node.type !== 'integer') return null;
    const text = node.type === 'string' ? this.text(node.text, matcher) : this.vpidOr(node.text, matcher.entity(false));
    return text === node.text ? null : { type: node.type, text };
  }

  private changedContainer(container: Container, matcher: PathMatcher): Node | null {
    const siblings = matcher.isIdle() ? new Map<string, string>() : textsByKey(container);
    const entries: Entry[] = [];
    let changed = false;
    for (const entry of container.entries) {
      const inner = matcher.isIdle() ? matcher : matcher.enter(visibleKey(container, entry), (key) => siblings.get(key) ?? null);
      const key = this.key(entry, inner);
      const node = this.changed(entry.node, inner);
      if (node === null && key === entry.key) {
        entries.push(entry);
      } else {
        entries.push({ key, integerKey: entry.integerKey, node: node ?? entry.node });
        changed = true;
      }
    }
    return changed ? withEntries(container, entries) : null;
  }

  private key(entry: Entry, matcher: PathMatcher): string {
    if (entry.integerKey || isIdInText(entry.key)) return this.vpidOr(entry.key, matcher.entity(true));
    if (entry.key.startsWith(this.tablePrefix) && matcher.reaches(PREFIX_TARGET, true)) return this.withPrefix(entry.key);
    return withUrlMarkers(entry.key, this.urls);
  }

  private vpidOr(text: string, entity: string | null): string {
    return entity !== null && isIdInText(text) ? (this.ids.vpidOf(entity, text) ?? text) : text;
  }

  private withPrefix(raw: string): string {
    return PREFIX_MARKER + escapeText(raw.slice(this.tablePrefix.length));
  }
}

/** Puts VPIDs in place of the IDs, which must be in order, and makes the text between them portable. */
export function withVpids(raw: string, found: readonly FoundId[], ids: IdResolver, urls: SiteUrls | null): string {
  let text = '';
  let at = 0;
  for (const place of found) {
    const vpid = place.offset < at ? null : ids.vpidOf(place.entity, place.id);
    if (vpid === null) continue;
    text += withUrlMarkers(raw.slice(at, place.offset), urls);
    at = place.offset + place.id.length;
    text += separatorFor(text.slice(-1)) + vpid + separatorFor(raw.charAt(at));
  }
  return text + withUrlMarkers(raw.slice(at), urls);
}

function withUrlMarkers(raw: string, urls: SiteUrls | null): string {
  if (urls === null || !urls.mayBeIn(raw)) return escapeText(raw);
  let text = '';
  let at = 0;
  const search = urls.searchIn(raw);
  for (let url = search.next(0); url !== null; url = search.next(at)) {
    text += escapeText(raw.slice(at, url.start)) + url.marker;
    at = url.end;
  }
  return text + escapeText(raw.slice(at));
}

/** Serialized data that was not unfolded, bare or inside JSON: a URL of another length would break it. */
function holdsLengths(raw: string): boolean {
  return looksSerialized(raw) || (/^(?:\{"|\[["{[])/.test(raw) && /[{;"]s:\d{1,9}:\\/.test(raw));
}

function textsByKey(container: Container): ReadonlyMap<string, string> {
  const texts = new Map<string, string>();
  for (const entry of container.entries) {
    const node = entry.node;
    texts.set(visibleKey(container, entry), node.type === 'nested' || isContainer(node) ? '' : node.text);
  }
  return texts;
}
