const WHITESPACE = ' \n\t\r';
const BEFORE_VERB = ' \n\t\r(';

/**
 * Whether a query certainly is a SELECT, SHOW or the like. False says only that `analyse` has to look.
 * This runs for every query of the site, so it reads the first word and does not tokenize.
 */
export function isPlainRead(sql: string): boolean {
  const semicolon = sql.indexOf(';');
  if (semicolon !== -1 && semicolon + 1 + strspn(sql, WHITESPACE, semicolon + 1) !== sql.length) return false;
  const start = strspn(sql, BEFORE_VERB);
  return sql.slice(start, start + 7) === 'SELECT ' || hasReadingVerb(sql, start);
}

function hasReadingVerb(sql: string, firstByte: number): boolean {
  let start = firstByte;
  for (let end = commentEnd(sql, start); end !== start; end = commentEnd(sql, start)) start = end + strspn(sql, BEFORE_VERB, end);
  const head = sql.slice(start, start + 9);
  const verb = head.slice(0, strcspn(head, ' \n\t\r(*`/')).toUpperCase();
  if (verb === 'SELECT' || verb === 'SHOW') return true;
  // With ANALYZE, these run the statement that they explain.
  return (verb === 'DESCRIBE' || verb === 'DESC' || verb === 'EXPLAIN') && !sql.toUpperCase().includes('ANALYZE');
}

/** The end of the ordinary comment at `start`, or `start` if there is none. */
function commentEnd(sql: string, start: number): number {
  const head = sql.slice(start, start + 4);
  if (head.startsWith('#') || head.startsWith('-- ')) return start + strcspn(sql, '\n', start);
  if (!head.startsWith('/*') || head.startsWith('/*!') || head === '/*M!') return start;
  const close = sql.indexOf('*/', start + 2);
  return close === -1 ? start : close + 2;
}
