import { PREFIX_MARKER } from '../formats/portable-text';
import { InvalidTableDefinition, checkTableBody, shown } from './create-table-check';
import { isName } from './cursor';
import { DEFAULT_DIALECT } from './dialect';
import { inheritedCollations } from './inherited-collations';
import { tokenize } from './lexer';
import { quoteName } from './quote-name';
import { ENCODED_STRING, EXECUTABLE_COMMENT, NAME, STRING } from './tokens';
import type { Tokens } from './tokens';

const AUTO_INCREMENT: ReadonlySet<string> = new Set(['AUTO_INCREMENT']);
/** With `''` for `\'`, a string ends at the same byte whether or not the server takes backslashes as escapes. */
const UNAMBIGUOUS_QUOTES: ReadonlyMap<string, string> = new Map([['\\\\', '\\\\'], ["\\'", "''"]]);
/** What SHOW CREATE TABLE puts in executable comments, apart from partitioning. */
const HARMLESS_ATTRIBUTE =
  '/^(INVISIBLE|NOT ENFORCED|COMPRESSED|SRID [0-9]+|WITH PARSER `?(ngram|mecab)`?|STORAGE (DISK|MEMORY)|' +
  "COLUMN_FORMAT (FIXED|DYNAMIC|COMPRESSED)|(DEFAULT )?ENCRYPTION='[YN]'|TABLESPACE `innodb_(system|file_per_table)`)$/D";

/** The output of SHOW CREATE TABLE, without what differs between copies of a site, such as table prefix and next ID. */
export function portableCreateTable(showCreateTableOutput: string, prefix: string): string {
  const ansiQuotes = showCreateTableOutput.startsWith('CREATE TABLE "');
  const tokens = tokenize(showCreateTableOutput, { backslashEscapes: true, ansiQuotes });
  const nameAt = tableNamePosition(tokens);
  const counter = tokens.find(AUTO_INCREMENT, nameAt + 1, tokens.count);
  const prefixed = prefixedNames(tokens, nameAt);
  const inherited = inheritedCollations(tokens, nameAt + 1);
  let portable = '';
  for (let index = 0; index < tokens.count; index++) {
    const isCounter = index >= counter && index < counter + 3;
    if (isCounter || inherited.has(index) || isUsualTablespace(tokens, index)) continue;
    let text = tokens.key(index) === NAME ? quoteName(tokens.name(index)) : tokens.text(index);
    if (prefixed.has(index)) {
      const isTable = index === nameAt || tokens.key(index - 1) === 'REFERENCES';
      text = quoteName(markPrefix(tokens.name(index), prefix, isTable));
    }
    portable += tokens.spaceBefore(index) + text;
  }
  return portable;
}

/**
 * The statement that creates a table from a definition that cannot be trusted.
 * Throws `InvalidTableDefinition` for anything but one plain CREATE TABLE of the expected name.
 */
export function localCreateTable(portable: string, prefix: string, expectedUnprefixedName: string): string {
  const tokens = tokenizeWhole(portable);
  const nameAt = tableNamePosition(tokens);
  if (tokens.key(nameAt + 1) === '.') throw new InvalidTableDefinition('it names another database');
  if (tokens.name(nameAt) !== PREFIX_MARKER + expectedUnprefixedName) {
    throw new InvalidTableDefinition(`it creates ${shown(tokens, nameAt)}, not ${expectedUnprefixedName} with the table prefix`);
  }
  const prefixed = prefixedNames(tokens, nameAt);
  let body = '';
  let checkedBody = '';
  for (let index = nameAt + 1; index < tokens.count; index++) {
    const space = tokens.spaceBefore(index);
    const text = prefixed.has(index) ? quoteName(tokens.name(index).replaceAll(PREFIX_MARKER, prefix)) : safeText(tokens, index);
    body += space + text;
    checkedBody += space + (tokens.key(index) === EXECUTABLE_COMMENT ? ` ${codeToCheck(text, index === tokens.count - 1)} ` : text);
  }
  checkTableBody(tokenizeWhole(checkedBody), 0);
  return `CREATE TABLE IF NOT EXISTS ${quoteName(prefix + expectedUnprefixedName)}${body}`;
}

/** MySQL names it once the table has been altered. */
function isUsualTablespace(tokens: Tokens, index: number): boolean {
  return tokens.key(index) === EXECUTABLE_COMMENT && /^\S+ TABLESPACE `innodb_(?:system|file_per_table)` \*\/$/.test(tokens.text(index));
}

function tokenizeWhole(sql: string): Tokens {
  const tokens = tokenize(sql, DEFAULT_DIALECT);
  if (!tokens.findings.complete) throw new InvalidTableDefinition('a quote, comment or parenthesis is not closed');
  if (sql.includes('\x00')) throw new InvalidTableDefinition('it holds a NUL byte');
  return tokens;
}

function tableNamePosition(tokens: Tokens): number {
  const position = tokens.keys.slice(2, 5).join(' ') === 'IF NOT EXISTS' ? 5 : 2;
  if (tokens.key(0) !== 'CREATE' || tokens.key(1) !== 'TABLE' || !isName(tokens.key(position))) {
    throw new InvalidTableDefinition('it does not start with CREATE TABLE and a name');
  }
  return position;
}

/** The positions of the table's name, of tables that it refers to, and of constraints and the indexes named after them. */
function prefixedNames(tokens: Tokens, nameAt: number): Set<number> {
  const constraints = new Set<string>();
  for (let index = nameAt; index < tokens.count; index++) {
    if (tokens.key(index) === 'CONSTRAINT' && tokens.key(index + 1) === NAME) constraints.add(tokens.name(index + 1));
  }
  const positions = new Set<number>([nameAt]);
  for (let index = nameAt + 1; index < tokens.count; index++) {
    const previous = tokens.key(index - 1);
    if (!isName(tokens.key(index)) || tokens.key(index + 1) === '.') continue;
    const namesConstraint = (previous === 'CONSTRAINT' || previous === 'KEY') && constraints.has(tokens.name(index));
    if (namesConstraint || previous === 'REFERENCES') positions.add(index);
  }
  return positions;
}

/** A constraint may have the prefix further in, as in `fk_wp_orders`. */
function markPrefix(name: string, prefix: string, isTable: boolean): string {
  if (name.startsWith(prefix)) return PREFIX_MARKER + name.slice(prefix.length);
  const before = isTable ? -1 : name.indexOf('_' + prefix);
  return before === -1 ? name : name.slice(0, before + 1) + PREFIX_MARKER + name.slice(before + 1 + prefix.length);
}

/** A token in a form that the server reads as it is read here, whatever its sql_mode. */
function safeText(tokens: Tokens, index: number): string {
  const key = tokens.key(index);
  const text = tokens.text(index);
  if (key === STRING && text.startsWith('"')) throw new InvalidTableDefinition('it holds text in double quotes');
  if (key === '[') throw new InvalidTableDefinition('it holds a name in square brackets');
  return key === STRING || key === ENCODED_STRING ? strtr(text, UNAMBIGUOUS_QUOTES) : text;
}

/** What is left to check of an executable comment: nothing for a known attribute, and all of a partitioning clause. */
function codeToCheck(comment: string, isLast: boolean): string {
  const versionAt = comment.indexOf('!') + 1;
  const digits = strspn(comment, '0123456789', versionAt);
  const code = comment.slice(versionAt + digits, -2).trim();
  if (digits === 5 || digits === 6) {
    if (preg_match(HARMLESS_ATTRIBUTE, code) === 1) return '';
    const isPartitioning = isLast && code.startsWith('PARTITION BY ') && strcspn(code, '\\"[#;') === code.length;
    if (isPartitioning && !code.includes('/*') && !tokenizeWhole(code).findings.comments) return code;
  }
  throw new InvalidTableDefinition('it holds an executable comment');
}
