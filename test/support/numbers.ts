const digits = `(${[...'0123456789'].map((digit) => `SELECT ${digit} AS digit`).join(' UNION ALL ')})`;

/** A derived table whose column `seq` holds these whole numbers. Unlike MariaDB's sequence tables, MySQL has it too. */
export function numbers(first: number, last: number): string {
  const places = [...String(last)].map((_, place) => place);
  const value = places.map((place) => `place${place}.digit * ${10 ** place}`).join(' + ');
  const tables = places.map((place) => `${digits} AS place${place}`).join(', ');
  return `(SELECT ${value} AS seq FROM ${tables} WHERE ${value} BETWEEN ${first} AND ${last}) AS numbers`;
}
