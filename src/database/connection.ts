export { quoteName } from '../sql/quote-name';

/** Column names are lower case. */
export type Row = ReadonlyMap<string, string | null>;

export class DatabaseError extends Error {
  constructor(
    message: string,
    readonly errorNumber: number = 0,
  ) {
    super(message);
  }

  isMissingTable(): boolean {
    return this.errorNumber === 1146 || /doesn't exist|no such table/i.test(this.message);
  }
}

/** Runs our own SQL past wpdb, so that it meets no filter or cache and leaves no trace in wpdb's fields. */
export interface Connection {
  select(sql: string): readonly Row[];
  /** Null, and sooner than memory runs out, if the rows take more of it than that. */
  selectWithin(sql: string, bytes: number): readonly Row[] | null;
  /** Gives the number of changed rows. */
  execute(sql: string): number;
  quote(text: string): string;
  /** The first ID that the last statement generated, or on SQLite the last one. */
  insertId(): string;
  /** How many rows the last UPDATE or DELETE matched, if the driver says. */
  matchedRows(): number | null;
  /** Asks the server. */
  inTransaction(): boolean;
  /** Whether our own transaction could run here unnoticed, in the given database. */
  isIdle(database: string): boolean;
}

export function quoteList(connection: Connection, values: readonly string[]): string {
  return values.map((value) => connection.quote(value)).join(',');
}

/** The first column of each row, without NULLs. */
export function selectValues(connection: Connection, sql: string): readonly string[] {
  const values: string[] = [];
  for (const row of connection.select(sql)) {
    const value = [...row.values()][0] ?? null;
    if (value !== null) values.push(value);
  }
  return values;
}
