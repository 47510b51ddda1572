import { endsOperand } from './cursor';
import { INTERVAL_UNITS, QUERY_WORDS } from './keywords';
import type { Range, Tokens } from './tokens';

/** These bind less tightly than AND, or make the range something other than one condition. */
const LOOSER_THAN_AND: ReadonlySet<string> = new Set(['OR', '||', 'XOR', ':=', ',', '{', 'UNION', 'EXCEPT', 'INTERSECT']);

/** The conditions that must all hold for a WHERE to hold, in order. Parentheses around ANDs are looked into. */
export function splitConjuncts(tokens: Tokens, condition: Range): Range[] {
  const outermost = splitAtAnd(tokens, condition.from, condition.to);
  if (outermost === null) return [condition];
  const conjuncts: Range[] = [];
  const pending = outermost.toReversed();
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    const inner = isGroup(tokens, part) ? splitAtAnd(tokens, part.from + 1, part.to - 1) : null;
    if (inner === null) conjuncts.push(part);
    else for (const innerPart of inner.toReversed()) pending.push(innerPart);
  }
  return conjuncts;
}

function isGroup(tokens: Tokens, range: Range): boolean {
  return tokens.key(range.from) === '(' && tokens.after(range.from) === range.to;
}

/** Null unless AND is certainly the loosest operator outside parentheses. */
function splitAtAnd(tokens: Tokens, from: number, to: number): Range[] | null {
  if (QUERY_WORDS.has(tokens.key(from))) return null;
  const parts: Range[] = [];
  let start = from;
  let openBetweens = 0;
  let inInterval = false;
  for (let index = from; index < to; index = tokens.after(index)) {
    const key = tokens.key(index);
    if (key === 'AND' || key === '&&') {
      if (inInterval) return null;
      if (openBetweens > 0) {
        openBetweens--;
      } else {
        parts.push({ from: start, to: index });
        start = index + 1;
      }
    } else if (key === 'BETWEEN') {
      openBetweens++;
    } else if (key === 'CASE') {
      index = caseEnd(tokens, index, to);
    } else if (key === 'INTERVAL' || INTERVAL_UNITS.has(key)) {
      inInterval = key === 'INTERVAL';
    } else if (LOOSER_THAN_AND.has(key)) {
      return null;
    }
  }
  parts.push({ from: start, to });
  return parts;
}

/** The END of the CASE at `from`. A column may be named `end`, but that stands where an operand is due. */
function caseEnd(tokens: Tokens, from: number, to: number): number {
  let depth = 0;
  for (let index = from; index < to; index = tokens.after(index)) {
    const key = tokens.key(index);
    if (key === 'CASE') depth++;
    else if (key === 'END' && endsOperand(tokens.key(index - 1))) depth--;
    if (depth === 0) return index;
  }
  return to;
}
