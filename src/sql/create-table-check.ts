import { PREFIX_MARKER } from '../formats/portable-text';
import { isCall } from './effects';
import { CHANGING_FUNCTIONS, CLOCK_WORDS, PURE_FUNCTIONS, STATEFUL_FUNCTIONS } from './functions';
import { STRING, SYSTEM_VARIABLE, USER_VARIABLE } from './tokens';
import type { Tokens } from './tokens';

/** A table definition is something other, or more, than one plain CREATE TABLE. */
export class InvalidTableDefinition extends Error {
  constructor(readonly reason: string) {
    super(`The table definition is refused: ${reason}.`);
  }
}

/** Engines that keep their rows in this database, and read nothing else. */
const ENGINES: ReadonlySet<string> = new Set(['INNODB', 'MYISAM', 'ARIA', 'MEMORY', 'HEAP', 'ARCHIVE', 'ROCKSDB', 'TOKUDB']);
const TABLESPACES: ReadonlySet<string> = new Set(['INNODB_SYSTEM', 'INNODB_FILE_PER_TABLE']);
const TABLE_OPTIONS: ReadonlySet<string> = new Set([
  'AUTO_INCREMENT', 'AVG_ROW_LENGTH', 'CHARSET', 'CHECKSUM', 'COLLATE', 'COMMENT', 'COMPRESSION', 'DELAY_KEY_WRITE', 'ENCRYPTED',
  'ENCRYPTION', 'ENCRYPTION_KEY_ID', 'ENGINE', 'KEY_BLOCK_SIZE', 'MAX_ROWS', 'MIN_ROWS', 'PACK_KEYS', 'PAGE_CHECKSUM',
  'PAGE_COMPRESSED', 'PAGE_COMPRESSION_LEVEL', 'ROW_FORMAT', 'STATS_AUTO_RECALC', 'STATS_PERSISTENT', 'STATS_SAMPLE_PAGES',
  'TABLESPACE', 'TRANSACTIONAL',
]);
const FORBIDDEN: ReadonlyMap<string, string> = new Map([
  [';', 'it holds a second statement'],
  ['.', 'it names another database'],
  ['SELECT', 'it fills the table from a query (SELECT)'],
  ['TABLE', 'it fills the table from a query (TABLE)'],
  ['{', 'it holds an ODBC escape'],
  [USER_VARIABLE, 'it reads a variable'],
  [SYSTEM_VARIABLE, 'it reads a variable'],
]);
const FORBIDDEN_OPTIONS: ReadonlyMap<string, string> = new Map([
  ['DIRECTORY', 'it chooses where files go (DATA DIRECTORY or INDEX DIRECTORY)'],
  ['CONNECTION', 'it connects to another server (CONNECTION)'],
  ['UNION', 'it merges other tables (UNION)'],
]);

/** Checks all that follows the table's name, which ends at `body`. The tokens hold no executable comments. */
export function checkTableBody(tokens: Tokens, body: number): void {
  if (tokens.key(body) === 'LIKE' || tokens.key(body + 1) === 'LIKE') {
    throw new InvalidTableDefinition('it copies another table (LIKE)');
  }
  for (let index = body; index < tokens.count; index++) checkToken(tokens, index);
  if (tokens.key(body) !== '(') throw new InvalidTableDefinition('it has no list of columns');
  const options = tokens.after(body);
  checkExpressions(tokens, body, options);
  for (let index = options; index < tokens.count; index++) checkStorage(tokens, index);
  checkOptionNames(tokens, options);
}

function checkToken(tokens: Tokens, index: number): void {
  const key = tokens.key(index);
  const next = tokens.key(index + 1);
  const reason = FORBIDDEN.get(key);
  if (reason !== undefined) throw new InvalidTableDefinition(reason);
  if (key === 'VALUES' && next !== 'LESS' && next !== 'IN') throw new InvalidTableDefinition('it fills the table with rows (VALUES)');
  if (key === 'VALUE' && next === 'FOR') throw new InvalidTableDefinition('it uses a sequence');
  if (next === '(' && STATEFUL_FUNCTIONS.has(key) && tokens.key(index - 1) !== 'KEY') {
    throw new InvalidTableDefinition(`it calls ${shown(tokens, index)}`);
  }
}

/** Defaults, generated columns, checks and functional indexes may call only functions that do nothing but give a value. */
function checkExpressions(tokens: Tokens, from: number, to: number): void {
  let expressionEnd = from;
  for (let index = from + 1; index < to; index++) {
    const key = tokens.key(index);
    if (index < expressionEnd) {
      const isHarmless = PURE_FUNCTIONS.has(key) || CHANGING_FUNCTIONS.has(key) || CLOCK_WORDS.has(key);
      if (!isHarmless && isCall(tokens, index)) throw new InvalidTableDefinition(`it calls ${shown(tokens, index)}`);
    } else if (key === '(' && (tokens.key(index - 1) === '(' || tokens.key(index - 1) === ',')) {
      expressionEnd = tokens.after(index);
    } else if (key === 'DEFAULT' || key === 'AS' || key === 'CHECK') {
      const isBareCall = tokens.key(index + 1) !== '(' && tokens.key(index + 2) === '(';
      expressionEnd = tokens.after(isBareCall ? index + 2 : index + 1);
    }
  }
}

/** Applies to the table's options and to those of each partition. */
function checkStorage(tokens: Tokens, index: number): void {
  const key = tokens.key(index);
  const reason = FORBIDDEN_OPTIONS.get(key);
  if (reason !== undefined) throw new InvalidTableDefinition(reason);
  if (key !== 'ENGINE' && key !== 'TABLESPACE') return;
  const valueAt = tokens.key(index + 1) === '=' ? index + 2 : index + 1;
  const value = (tokens.key(valueAt) === STRING ? tokens.stringValue(valueAt) : tokens.name(valueAt)).toUpperCase();
  if (key === 'ENGINE' ? !ENGINES.has(value) : !TABLESPACES.has(value)) {
    throw new InvalidTableDefinition(`it uses the ${key.toLowerCase()} ${shown(tokens, valueAt)}`);
  }
}

function checkOptionNames(tokens: Tokens, from: number): void {
  let index = from;
  while (index < tokens.count && tokens.key(index) !== 'PARTITION') {
    const key = tokens.key(index);
    const next = tokens.key(index + 1);
    if (key === ',' || key === 'DEFAULT') {
      index++;
    } else if (key === 'WITH' && next === 'SYSTEM' && tokens.key(index + 2) === 'VERSIONING') {
      index += 3;
    } else {
      if (key === 'CHARACTER' && next === 'SET') index++;
      else if (!TABLE_OPTIONS.has(tokens.name(index).toUpperCase())) {
        throw new InvalidTableDefinition(`it has the table option ${shown(tokens, index)}`);
      }
      index += tokens.key(index + 1) === '=' ? 3 : 2;
    }
  }
}

/** A token for an error message: short, and without control bytes. */
export function shown(tokens: Tokens, index: number): string {
  return rawurlencode(tokens.name(index).slice(0, 64)).replaceAll(rawurlencode(PREFIX_MARKER), '');
}
