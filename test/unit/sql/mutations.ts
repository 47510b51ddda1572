import fc from 'fast-check';
import { CORE_WRITES, ORDERS_TABLE, WRITES } from './statements';

const PIECES = [
  '(', ')', ',', ';', '.', "'", '"', '`', '\\', '/*', '*/', '/*!50100 ', '--', '#', '\n', '\0', '\xff', '@', '@@', '=', '-', '{', '}',
  '0x', '1e', '.5', "x'", '9'.repeat(30), ...(
    'SELECT INSERT UPDATE DELETE SET FROM WHERE ON USING JOIN AS IN LIKE AND OR CASE END VALUES ROW WITH LIMIT ORDER BY FOR ' +
    'STATEMENT CREATE ALTER DROP RENAME TABLE LOAD INTO PARTITION RETURNING DUPLICATE KEY FIELD ANALYZE COMMIT DEFAULT ENGINE'
  ).split(' ').map((word) => ` ${word} `),
];
const SEEDS = [...CORE_WRITES, ...WRITES.map(([sql]) => sql), ORDERS_TABLE.replace('`wp_orders`', '`<<table-prefix>>orders`'), ''];

/** Real statements with parts cut out and troublesome pieces put in. The same ones on every run. */
export function mutatedStatements(count) {
  const edit = fc.tuple(fc.nat(999), fc.nat(12), fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }));
  const mutation = fc.tuple(fc.constantFrom(...SEEDS), fc.array(edit, { minLength: 1, maxLength: 3 }));
  return fc.sample(mutation, { seed: 1, numRuns: count }).map(([seed, edits]) => edits.reduce((sql, [place, cut, pieces]) => {
    const at = place % (sql.length + 1);
    return sql.slice(0, at) + pieces.join('') + (cut === 12 ? '' : sql.slice(at + cut));
  }, seed));
}
