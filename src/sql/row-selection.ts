import { splitConjuncts } from './conjuncts';
import type { Cursor } from './cursor';
import type { Effects } from './effects';
import { readColumn } from './expression';
import { readRestriction } from './restriction';
import type { Restriction } from './restriction';
import { INTEGER } from './tokens';
import type { Range, Tokens } from './tokens';

const CLAUSE_ENDS: ReadonlySet<string> = new Set(['ORDER', 'LIMIT', 'RETURNING']);

/** The clauses that end an UPDATE or DELETE: WHERE, ORDER BY, LIMIT and RETURNING. */
export class RowSelection {
  /** ` WHERE …` with the repeatable conditions, or the empty string. */
  where = '';
  restrictions: readonly Restriction[] = [];
  orderedLimit = '';
  orderColumns: readonly string[] = [];
  private isWhole = true;
  private readonly tokens: Tokens;

  /** `limitCountsMatches`: whether a LIMIT counts the very rows that it would count in a SELECT. */
  constructor(cursor: Cursor, private readonly effects: Effects, limitCountsMatches: boolean) {
    this.tokens = cursor.tokens;
    if (cursor.accept('WHERE')) this.readWhere(cursor.until(CLAUSE_ENDS));
    let order: Range | null = null;
    if (cursor.accept('ORDER')) {
      cursor.expect('BY');
      order = cursor.until(CLAUSE_ENDS);
    }
    if (cursor.accept('LIMIT')) {
      cursor.expect(INTEGER);
      if (order !== null && limitCountsMatches && this.isWhole) this.readOrderedLimit(order);
    }
    if (!cursor.accept('RETURNING')) cursor.expectEnd();
  }

  private readWhere(condition: Range): void {
    const tokens = this.tokens;
    const restrictions: Restriction[] = [];
    const kept: string[] = [];
    this.isWhole = this.effects.isRepeatable(condition.from, condition.to);
    if (this.isWhole) kept.push(tokens.fragment(condition.from, condition.to));
    for (const conjunct of splitConjuncts(tokens, condition)) {
      const restriction = readRestriction(tokens, conjunct);
      if (restriction !== null) restrictions.push(restriction);
      if (this.isWhole || !this.effects.isRepeatable(conjunct.from, conjunct.to)) continue;
      kept.push(tokens.fragment(conjunct.from, conjunct.to));
    }
    this.restrictions = restrictions;
    if (kept.length > 0) this.where = ' WHERE ' + kept.join(' AND ');
  }

  private readOrderedLimit(order: Range): void {
    const tokens = this.tokens;
    if (!this.effects.isRepeatable(order.from, order.to)) return;
    const columns: string[] = [];
    for (const item of tokens.split(',', order.from, order.to)) {
      const last = tokens.key(item.to - 1);
      const end = last === 'ASC' || last === 'DESC' ? item.to - 1 : item.to;
      // A number means a position in the select list, which is not the same in another statement.
      if (end === item.from + 1 && tokens.key(item.from) === INTEGER) return;
      const reference = readColumn(tokens, item.from, end);
      if (reference !== null) columns.push(reference.column);
    }
    this.orderColumns = columns;
    this.orderedLimit = tokens.fragment(order.from - 2, order.to + 2);
  }
}
