import { analyse } from '../../../src/sql/analyse';
import { localCreateTable, portableCreateTable } from '../../../src/sql/create-table';
import { InvalidTableDefinition } from '../../../src/sql/create-table-check';
import { DEFAULT_DIALECT } from '../../../src/sql/dialect';
import { fingerprint } from '../../../src/sql/fingerprint';
import { isPlainRead } from '../../../src/sql/read-check';
import type { Statement } from '../../../src/sql/statement';

interface Readings {
  readonly statement: Statement;
  readonly inOtherDialect: Statement;
  readonly isPlainRead: boolean;
  readonly fingerprint: string;
  readonly portable: string;
  readonly local: string;
}

function resultOrReason(convert: () => string): string {
  try {
    return convert();
  } catch (error) {
    if (error instanceof InvalidTableDefinition) return error.reason;
    throw error;
  }
}

export function readEveryWay(sql: string): Readings {
  return {
    statement: analyse(sql, DEFAULT_DIALECT),
    inOtherDialect: analyse(sql, { backslashEscapes: false, ansiQuotes: true }),
    isPlainRead: isPlainRead(sql),
    fingerprint: fingerprint(sql),
    portable: resultOrReason(() => portableCreateTable(sql, 'wp_')),
    local: resultOrReason(() => localCreateTable(sql, 'wp_', 'orders')),
  };
}

/** `#` in the repeated part stands for a running number. */
export function kindOfLong(start: string, repeated: string, count: number, middle: string, closing: string): string {
  let sql = start;
  for (let number = 0; number < count; number++) sql += repeated.replaceAll('#', `${number}`);
  sql += middle + closing.repeat(count);
  return fingerprint(sql) === '' ? 'none' : analyse(sql, DEFAULT_DIALECT).kind;
}
