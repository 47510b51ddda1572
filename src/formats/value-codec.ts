import type { Value } from './entity-file';
import { FoundId, isIdInText } from './found-ids';
import { IdFinder } from './id-finder';
import { withoutOmitted } from './omitted';
import { matcherFor, type PathMatcher } from './path-matcher';
import { PortableEncoder, withVpids } from './portable-encoder';
import { BREAK, escapeText, isVpid, mayHoldTokens, OMITTED_MARKER, PREFIX_MARKER, replaceTokens } from './portable-text';
import type { ContentRules, IdResolver, KeyRules, PathReference, ValueRules, VpidResolver } from './reference-rules';
import { CONTENT_TARGET, WHOLE_CONTENT } from './reference-rules';
import { unfold } from './serialized-reader';
import { fold } from './serialized-writer';
import { SiteUrls } from './site-urls';
import { UnknownMarkerError, UnknownVpidError } from './unknown-token-errors';

export interface Environment {
  /** The home URL, then any other address of the site. */
  readonly urls: readonly string[];
  readonly tablePrefix: string;
}

/** Converts between what one site stores and what is the same on every site. */
export class ValueCodec {
  private readonly urls: SiteUrls;
  private readonly tablePrefix: string;
  private readonly finder: IdFinder;
  private readonly noReferences: PathMatcher;
  private readonly onlyContent: PathMatcher;

  constructor(environment: Environment, contentRules: ContentRules) {
    this.urls = new SiteUrls(environment.urls);
    this.tablePrefix = environment.tablePrefix;
    this.finder = new IdFinder(contentRules, this.urls);
    this.noReferences = matcherFor([]);
    this.onlyContent = matcherFor([WHOLE_CONTENT]);
  }

  toPortable(raw: string | null, rules: ValueRules, ids: IdResolver): Value {
    if (raw === null) return null;
    const root = raw.charAt(1) === ':' || raw === 'N;' ? unfold(raw) : null;
    if (rules.references.length === 0 && !mayHoldTokens(raw) && !this.urls.mayBeIn(raw)) {
      const unchanged: Value = root === null ? raw : { root };
      return rules.omitted.length === 0 ? unchanged : withoutOmitted(unchanged, rules);
    }
    const matcher = this.matcherOf(rules.references);
    const encoder = new PortableEncoder(this.urls, this.tablePrefix, this.finder, ids);
    const value: Value = root === null ? encoder.text(raw, matcher) : { root: encoder.changed(root, matcher) ?? root };
    return withoutOmitted(value, rules);
  }

  /** @throws UnknownVpidError, UnknownMarkerError */
  fromPortable(value: Value, ids: VpidResolver): string | null {
    if (value === null) return null;
    if (typeof value !== 'string') return fold(value.root, (text) => this.expand(text, ids));
    return mayHoldTokens(value) ? this.expand(value, ids) : value;
  }

  /** For a natural key or a meta key. */
  keyToPortable(key: string, rules: KeyRules, ids: IdResolver): string {
    const skipped = rules.prefixed && key.startsWith(this.tablePrefix) ? this.tablePrefix.length : -1;
    if (skipped < 0 && rules.reference === null) return escapeText(key);
    const start = Math.max(0, skipped);
    return (skipped < 0 ? '' : PREFIX_MARKER) + withVpids(key.slice(start), idsInKey(key, start, rules), ids, null);
  }

  /** @throws UnknownVpidError, UnknownMarkerError */
  keyFromPortable(key: string, ids: VpidResolver): string {
    return this.expand(key, ids);
  }

  private matcherOf(references: readonly PathReference[]): PathMatcher {
    const first = references[0];
    if (first === undefined) return this.noReferences;
    const isOnlyContent = references.length === 1 && first.target === CONTENT_TARGET && first.path.length === 0 && !first.inKeys;
    return isOnlyContent ? this.onlyContent : matcherFor(references);
  }

  private expand(text: string, ids: VpidResolver): string {
    if (!mayHoldTokens(text)) return text;
    return isVpid(text) ? this.expandToken(text, ids) : replaceTokens(text, (token) => this.expandToken(token, ids));
  }

  private expandToken(token: string, ids: VpidResolver): string {
    if (token === BREAK || token === OMITTED_MARKER) return '';
    if (token === PREFIX_MARKER) return this.tablePrefix;
    const isMarker = token.startsWith('<<');
    const text = isMarker ? this.urls.expand(token) : ids.idOf(token);
    if (text !== null) return text;
    if (isMarker) throw new UnknownMarkerError(token);
    throw new UnknownVpidError(token);
  }
}

/** The pattern is matched against the whole key; offsets count from `start`. */
function idsInKey(key: string, start: number, rules: KeyRules): readonly FoundId[] {
  const reference = rules.reference;
  if (reference === null) return [];
  const parts = quietly(preg_split(reference.pattern, key, 2, PREG_SPLIT_DELIM_CAPTURE | PREG_SPLIT_OFFSET_CAPTURE));
  const group = parts === false || parts.length < 3 ? undefined : parts[1];
  if (group === undefined || !isIdInText(group[0]) || group[1] < start) return [];
  return [new FoundId(group[1] - start, group[0], reference.target)];
}
