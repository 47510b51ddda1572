import { OPERATOR_WORDS, QUERY_WORDS, RESERVED_WORDS } from './keywords';
import type { TableName } from './statement';
import { DECIMAL, ENCODED_STRING, END, INTEGER, NAME, STRING, SYSTEM_VARIABLE, USER_VARIABLE, isWord } from './tokens';
import type { Range, Tokens } from './tokens';

/** The statement is outside the grammar that is known here. */
export class UnknownSyntax extends Error {}

const OPERAND_ENDS: ReadonlySet<string> = new Set([
  ')', NAME, STRING, ENCODED_STRING, INTEGER, DECIMAL, USER_VARIABLE, SYSTEM_VARIABLE,
]);

export function isName(key: string): boolean {
  return key === NAME || (isWord(key) && !RESERVED_WORDS.has(key) && !OPERATOR_WORDS.has(key));
}

/** Whether an expression can end with this token, so that what follows is an operator or a clause. */
export function endsOperand(key: string): boolean {
  return OPERAND_ENDS.has(key) || isName(key) || key === 'NULL' || key === 'TRUE' || key === 'FALSE' || key === 'DEFAULT';
}

/** Whether a query starts here, in any number of parentheses. */
export function startsQuery(tokens: Tokens, from: number): boolean {
  let index = from;
  while (tokens.key(index) === '(') index++;
  return QUERY_WORDS.has(tokens.key(index));
}

/** Reads a statement from left to right. Throws `UnknownSyntax` when it does not find what is asked for. */
export class Cursor {
  constructor(readonly tokens: Tokens, public position: number) {}

  peek(): string {
    return this.tokens.keys[this.position] ?? END;
  }

  accept(key: string): boolean {
    if ((this.tokens.keys[this.position] ?? END) !== key) return false;
    this.position++;
    return true;
  }

  expect(key: string): void {
    if (!this.accept(key)) throw new UnknownSyntax(`Expected ${key}`);
  }

  expectEnd(): void {
    if (this.position < this.tokens.count) throw new UnknownSyntax('Expected the end of the statement');
  }

  /** Passes any run of these words, and returns it. */
  modifiers(words: ReadonlySet<string>): string[] {
    const found: string[] = [];
    for (let key = this.peek(); words.has(key); key = this.peek()) {
      found.push(key);
      this.position++;
    }
    return found;
  }

  skipGroup(): void {
    if (this.peek() !== '(') throw new UnknownSyntax('Expected a parenthesis');
    this.position = this.tokens.after(this.position);
  }

  /** Passes at least one token, up to the first of `stops` outside parentheses, or to the end. */
  until(stops: ReadonlySet<string>): Range {
    const from = this.position;
    const tokens = this.tokens;
    let to = tokens.find(stops, from, tokens.count);
    while (to < tokens.count && !this.isClause(to)) to = tokens.find(stops, to + 1, tokens.count);
    if (to === from) throw new UnknownSyntax('Expected an expression');
    this.position = to;
    return { from, to };
  }

  name(): string {
    if (!isName(this.peek())) throw new UnknownSyntax('Expected a name');
    this.position++;
    return this.tokens.name(this.position - 1);
  }

  tableName(): TableName {
    const first = this.name();
    if (this.peek() !== '.' || this.tokens.key(this.position + 1) === '*') return { database: null, name: first };
    this.position++;
    return { database: first, name: this.name() };
  }

  /** A possibly qualified column, without its qualifier. */
  columnName(): string {
    let name = this.name();
    while (this.accept('.')) name = this.name();
    return name.toLowerCase();
  }

  /** Some words that start a clause have a second use inside expressions. */
  private isClause(index: number): boolean {
    const key = this.tokens.key(index);
    if (key === 'LEFT' || key === 'RIGHT') return this.tokens.key(index + 1) !== '(';
    // MySQL allows a column of this name.
    if (key === 'RETURNING') return !isOperator(this.tokens.key(index - 1));
    return true;
  }
}

function isOperator(key: string): boolean {
  if (isWord(key)) return OPERATOR_WORDS.has(key) || key === 'WHERE' || key === 'BY' || key === 'SELECT';
  return !OPERAND_ENDS.has(key);
}
