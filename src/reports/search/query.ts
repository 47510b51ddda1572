export class QueryError extends Error {}

export interface Term {
  /** Lower case and without `VP-`; empty for a word or phrase. */
  readonly operator: string;
  readonly value: string;
  readonly isNegated: boolean;
}

const LONGEST_QUERY = 1000;
/** A space may follow the colon, but only of what is plainly an operator: `Re: hello` is two words. */
const TERM = /(-?)(?:(author|date|entity|action|vpid|site|[a-z]\w*-[\w-]+|[a-z]\w*(?!: )):(?!\/\/) ?)?(?:"([^"]*)(?:"|$)|'([^']*)'(?= |$)|([^ ]+))/gi;
const ALIASES: ReadonlyMap<string, string> = new Map([['scope', 'entity'], ['site', 'site-id'], ['text', ''], ['env', 'environment']]);

export function parseQuery(query: string): readonly Term[] {
  if (query.length > LONGEST_QUERY) throw new QueryError(`A search can be at most ${LONGEST_QUERY} bytes long.`);
  // Phones and word processors curl the quotes.
  const plain = query.replace(/\xe2\x80[\x9c-\x9e]/g, '"').replace(/(?:[\x00-\x20\x7f]|\xc2\xa0)+/g, ' ');
  const terms: Term[] = [];
  for (const match of plain.matchAll(TERM)) {
    const name = tagKey(match[2] ?? '');
    const value = `${match[3] ?? ''}${match[4] ?? ''}${match[5] ?? ''}`.trim();
    if (value !== '') terms.push({ operator: ALIASES.get(name) ?? name, value, isNegated: (match[1] ?? '') === '-' });
  }
  return terms;
}

export function tagKey(tag: string): string {
  return tag.toLowerCase().replace(/^(?:x-)?vp-/, '');
}
