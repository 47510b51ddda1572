import { AGGREGATE_FUNCTIONS, CHANGING_FUNCTIONS, CLOCK_WORDS, PURE_FUNCTIONS, STATEFUL_FUNCTIONS } from './functions';
import { OPERATOR_WORDS, WORDS_BEFORE_GROUP } from './keywords';
import { NAME, SYSTEM_VARIABLE, USER_VARIABLE, isWord } from './tokens';
import type { Tokens } from './tokens';

const NOTABLE_KEYS: ReadonlySet<string> = new Set([
  '(', ')', '.', USER_VARIABLE, SYSTEM_VARIABLE, 'SELECT', 'TABLE', 'ORDER', 'LIMIT', 'FETCH', 'OFFSET', 'LOCKED', 'VALUE',
]);

/** Whether the token at `index` names a function that the next token, a parenthesis, calls. */
export function isCall(tokens: Tokens, index: number): boolean {
  const key = tokens.key(index);
  if (tokens.key(index + 1) !== '(' || (key !== NAME && !isWord(key))) return false;
  if (OPERATOR_WORDS.has(key) || WORDS_BEFORE_GROUP.has(key)) return false;
  // What is left may be a type, or an alias or common table with its list of columns.
  const previous = tokens.key(index - 1);
  if (previous === 'AS' || previous === ')') return false;
  const next = tokens.after(index + 1);
  return tokens.key(next) !== 'AS' || tokens.key(next + 1) !== '(';
}

/** Finds what in a statement would have a side effect, or another result, if it were evaluated a second time. */
export class Effects {
  callsUnknownFunction = false;
  setsInsertId = false;
  private readonly unrepeatable = new Set<number>();
  private readonly variables: number[] = [];
  /** Whether the query at the present depth has an ORDER BY so far, and the same for the depths around it. */
  private ordered = false;
  private readonly orderedOutside: boolean[] = [];

  constructor(private readonly tokens: Tokens, from: number) {
    const keys = tokens.keys;
    for (let index = from; index < tokens.count; index++) {
      const key = keys[index] ?? '';
      if (NOTABLE_KEYS.has(key)) this.inspect(key, index, from);
      else if (CLOCK_WORDS.has(key)) this.unrepeatable.add(index);
    }
    if (this.variables.length > 0) this.markAssignedVariables();
  }

  isRepeatable(from: number, to: number): boolean {
    if (this.unrepeatable.size === 0) return true;
    for (let index = from; index < to; index++) {
      if (this.unrepeatable.has(index)) return false;
    }
    return true;
  }

  private inspect(key: string, index: number, from: number): void {
    if (key === '(') {
      this.orderedOutside.push(this.ordered);
      this.ordered = false;
      if (index > from && isCall(this.tokens, index - 1)) this.inspectCall(index - 1);
    } else if (key === ')') {
      this.ordered = this.orderedOutside.pop() ?? false;
    } else if (key === 'SELECT' || key === 'TABLE' || key === 'ORDER') {
      this.ordered = key === 'ORDER';
    } else if (key === USER_VARIABLE) {
      this.variables.push(index);
    } else if (this.varies(key, index)) {
      this.unrepeatable.add(index);
    }
  }

  private varies(key: string, index: number): boolean {
    const tokens = this.tokens;
    if (key === 'LIMIT' || key === 'FETCH') return !this.ordered;
    if (key === 'OFFSET') return !this.ordered && tokens.key(index + 2).startsWith('ROW');
    if (key === 'LOCKED') return tokens.key(index - 1) === 'SKIP';
    // Sequences: NEXT VALUE FOR name, and name.nextval in MariaDB's Oracle mode.
    if (key === 'VALUE') return tokens.key(index + 1) === 'FOR';
    if (key === '.') return tokens.text(index + 1).toLowerCase() === 'nextval';
    return key === SYSTEM_VARIABLE;
  }

  private inspectCall(index: number): void {
    const name = this.tokens.key(index);
    const hasArguments = this.tokens.key(index + 2) !== ')';
    if (PURE_FUNCTIONS.has(name) || AGGREGATE_FUNCTIONS.has(name) || (name === 'UNIX_TIMESTAMP' && hasArguments)) return;
    this.unrepeatable.add(index);
    if (name === 'LAST_INSERT_ID' && hasArguments) this.setsInsertId = true;
    const isBuiltIn = CHANGING_FUNCTIONS.has(name) || STATEFUL_FUNCTIONS.has(name) || CLOCK_WORDS.has(name);
    if (!isBuiltIn) this.callsUnknownFunction = true;
  }

  private markAssignedVariables(): void {
    const assigned = new Set<string>();
    for (const index of this.variables) {
      if (this.tokens.key(index + 1) === ':=') assigned.add(this.variableName(index));
    }
    for (const index of this.variables) {
      // A stored function may assign any variable.
      if (this.callsUnknownFunction || assigned.has(this.variableName(index))) this.unrepeatable.add(index);
    }
  }

  private variableName(index: number): string {
    return this.tokens.text(index).toLowerCase().replaceAll('`', '').replaceAll("'", '').replaceAll('"', '');
  }
}
