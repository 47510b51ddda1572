import type { RowQuery } from './model';
import { matchesWildcard } from './wildcard';

/** Column names are lower case. NULL matches no pattern. A query that names a column which the row lacks does not match. */
export function matchesRow(query: RowQuery, row: ReadonlyMap<string, string | null>): boolean {
  for (const [column, patterns] of query.required) {
    if (!matchesAny(patterns, row.get(column) ?? null)) return false;
  }
  for (const [column, patterns] of query.excluded) {
    if (!row.has(column) || matchesAny(patterns, row.get(column) ?? null)) return false;
  }
  return true;
}

/** The one column of a query that looks at nothing else. */
export function soleColumn(query: RowQuery): string | null {
  return query.required.size === 1 && query.excluded.size === 0 ? [...query.required.keys()][0] ?? null : null;
}

function matchesAny(patterns: readonly string[], value: string | null): boolean {
  if (value === null) return false;
  const text = value.toLowerCase();
  for (const pattern of patterns) {
    if (matchesWildcard(pattern, text)) return true;
  }
  return false;
}

/** Tells whether a row matches any of many queries, without trying each. */
export class RowMatcher {
  /** Every column that a query looks at. */
  readonly columns: readonly string[];
  private readonly indexes = new Map<string, PatternIndex>();
  private readonly compound: RowQuery[] = [];

  constructor(queries: readonly RowQuery[]) {
    const columns = new Set<string>();
    for (const query of queries) {
      for (const name of query.required.keys()) columns.add(name);
      for (const name of query.excluded.keys()) columns.add(name);
      const column = soleColumn(query);
      if (column === null) {
        this.compound.push(query);
      } else {
        const index = this.indexes.get(column) ?? new PatternIndex();
        index.add(query.required.get(column) ?? []);
        this.indexes.set(column, index);
      }
    }
    this.columns = [...columns];
  }

  matches(row: ReadonlyMap<string, string | null>): boolean {
    for (const [column, index] of this.indexes) {
      const value = row.get(column) ?? null;
      if (value !== null && index.matches(value)) return true;
    }
    for (const query of this.compound) {
      if (matchesRow(query, row)) return true;
    }
    return false;
  }

  /** Whether every row whose column starts with this text matches. */
  matchesPrefix(column: string, prefix: string): boolean {
    return this.indexes.get(column)?.coversPrefix(prefix.toLowerCase()) ?? false;
  }
}

const REMEMBERED_VALUES = 1000;
const LONGEST_REMEMBERED = 100;

class PatternIndex {
  /** Rows share most of their meta keys. */
  private readonly answers = new Map<string, boolean>();
  private readonly exact = new Set<string>();
  private readonly prefixes: string[] = [];
  private readonly others: string[] = [];

  add(patterns: readonly string[]): void {
    for (const pattern of patterns) {
      const star = pattern.indexOf('*');
      if (star < 0) this.exact.add(pattern);
      else if (star === pattern.length - 1) this.prefixes.push(pattern.slice(0, star));
      else this.others.push(pattern);
    }
  }

  matches(value: string): boolean {
    const known = this.answers.get(value);
    if (known !== undefined) return known;
    const answer = this.matchesLowerCase(value.toLowerCase());
    if (value.length <= LONGEST_REMEMBERED && this.answers.size < REMEMBERED_VALUES) this.answers.set(value, answer);
    return answer;
  }

  private matchesLowerCase(text: string): boolean {
    if (this.exact.has(text) || this.hasPrefixOf(text)) return true;
    for (const pattern of this.others) {
      if (matchesWildcard(pattern, text)) return true;
    }
    return false;
  }

  coversPrefix(text: string): boolean {
    return this.hasPrefixOf(text) || this.others.some((pattern) => pattern.endsWith('*') && matchesWildcard(pattern, text));
  }

  private hasPrefixOf(text: string): boolean {
    for (const prefix of this.prefixes) {
      if (text.startsWith(prefix)) return true;
    }
    return false;
  }
}
