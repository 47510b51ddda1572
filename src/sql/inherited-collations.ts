import type { Tokens } from './tokens';

const COLLATE: ReadonlySet<string> = new Set(['COLLATE']);

/**
 * The positions in a CREATE TABLE where a column repeats the table's collation. Whether a server
 * prints these depends on its make, and in MySQL on whether the table has been altered or loaded from a dump.
 */
export function inheritedCollations(tokens: Tokens, bodyAt: number): Set<number> {
  const positions = new Set<number>();
  const end = tokens.after(bodyAt);
  const option = tokens.find(COLLATE, end, tokens.count);
  const collation = tokens.key(option + 1) === '=' ? tokens.text(option + 2) : null;
  for (let index = bodyAt + 1; index < end; index = tokens.after(index)) {
    if (tokens.key(index) !== 'COLLATE' || tokens.text(index + 1) !== collation) continue;
    const start = tokens.key(index - 3) === 'CHARACTER' && tokens.key(index - 2) === 'SET' ? index - 3 : index;
    for (let position = start; position < index + 2; position++) positions.add(position);
  }
  return positions;
}
