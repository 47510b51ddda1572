import { type FoundId, FoundIds } from './found-ids';
import { type JsonNode, readJson } from './json-reader';
import { decodeJsonText, JsonOffsets } from './json-text';
import { findLinkIds } from './link-ids';
import { findMarkupIds } from './markup-ids';
import { matcherFor, type PathMatcher } from './path-matcher';
import { CONTENT_TARGET, type ContentRules } from './reference-rules';
import { looksSerialized } from './serialized-reader';
import { findShortcodeIds } from './shortcode-ids';
import type { SiteUrls } from './site-urls';

/** Blocks hold JSON, whose strings may hold JSON or blocks again. */
const MAX_LAYERS = 8;
const SPACE = ' \t\r\n';

/** Says where a string holds IDs: as a list, in JSON, or in content. It changes nothing, so no byte is encoded anew. */
export class IdFinder {
  private readonly blockMatchers = new Map<string, PathMatcher>();

  constructor(private readonly rules: ContentRules, private readonly urls: SiteUrls) {}

  find(text: string, matcher: PathMatcher, layer: number): readonly FoundId[] {
    if (matcher.isIdle() || layer > MAX_LAYERS || !/[1-9]/.test(text) || looksSerialized(text)) return [];
    const found = new FoundIds();
    const entity = matcher.entity(false);
    if (entity !== null) found.addList(0, text, entity);
    const root = readJson(text);
    if (root !== null) this.inJson(new JsonSource(text, 0, layer, found), root, matcher);
    if (matcher.reaches(CONTENT_TARGET, false)) this.inContent(text, layer, found);
    return found.inOrder();
  }

  private inContent(text: string, layer: number, found: FoundIds): void {
    this.inBlocks(text, layer, found);
    findMarkupIds(text, this.rules.markup, found);
    findShortcodeIds(text, this.rules.shortcodes, found);
    findLinkIds(text, this.urls, this.rules.urlParameters, found);
  }

  private inBlocks(text: string, layer: number, found: FoundIds): void {
    if (!text.includes('{') && !text.includes('[')) return;
    let at = text.indexOf('<!--');
    while (at >= 0) {
      let end = at + 4 + strspn(text, SPACE, at + 4);
      if (text.slice(end, end + 3) === 'wp:') {
        const nameStart = end + 3;
        const nameEnd = nameStart + strspn(text, 'abcdefghijklmnopqrstuvwxyz0123456789_-/', nameStart);
        end = text.indexOf('-->', nameEnd);
        if (end < 0) return;
        const json = text.slice(nameEnd, text.charAt(end - 1) === '/' ? end - 1 : end);
        const matcher = /[1-9]/.test(json) ? this.blockMatcher(text.slice(nameStart, nameEnd)) : null;
        const root = matcher === null || matcher.isIdle() ? null : readJson(json);
        if (matcher !== null && root !== null) this.inJson(new JsonSource(json, nameEnd, layer, found), root, matcher);
      }
      at = text.indexOf('<!--', end);
    }
  }

  private blockMatcher(name: string): PathMatcher {
    const fullName = name.includes('/') ? name : `core/${name}`;
    const key = this.rules.blocks.has(fullName) ? fullName : '*';
    const known = this.blockMatchers.get(key);
    if (known !== undefined) return known;
    const matcher = matcherFor([...(this.rules.blocks.get(fullName) ?? []), ...(this.rules.blocks.get('*') ?? [])]);
    this.blockMatchers.set(key, matcher);
    return matcher;
  }

  private inJson(source: JsonSource, node: JsonNode, matcher: PathMatcher): void {
    if (node.kind === 'string') {
      this.inJsonString(source, node, matcher);
    } else if (node.kind === 'word') {
      source.add(node.start, node.spelling(source.json), matcher.entity(false));
    }
    const siblings = new Map<string, JsonNode>();
    for (const child of node.children) siblings.set(child.key, child);
    const sibling = source.lookupIn(siblings);
    for (const child of node.children) {
      const inner = matcher.enter(child.key, sibling);
      if (inner.isIdle()) continue;
      if (node.kind === 'object') source.add(child.memberStart + 1, child.key, inner.entity(true));
      this.inJson(source, child, inner);
    }
  }

  private inJsonString(source: JsonSource, node: JsonNode, matcher: PathMatcher): void {
    const spelling = node.spelling(source.json);
    const offsets = new JsonOffsets(spelling);
    for (const inner of this.find(decodeJsonText(spelling), matcher, source.layer + 1)) {
      source.add(node.start + 1 + offsets.spelledAt(inner.offset), inner.id, inner.entity);
    }
  }
}

/** A piece of JSON, and its place in the text that is searched. */
class JsonSource {
  constructor(readonly json: string, private readonly offset: number, readonly layer: number, private readonly found: FoundIds) {}

  /** An ID that is spelled with escapes is left alone. */
  add(start: number, id: string, entity: string | null): void {
    if (entity !== null && this.json.slice(start, start + id.length) === id) this.found.add(this.offset + start, id, entity);
  }

  lookupIn(siblings: ReadonlyMap<string, JsonNode>): (key: string) => string | null {
    return (key) => {
      const node = siblings.get(key);
      return node === undefined ? null : decodeJsonText(node.spelling(this.json));
    };
  }
}
