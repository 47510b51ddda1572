import type { Cursor } from './cursor';
import { Effects } from './effects';
import { ADMINISTRATION, rowsChanged } from './opaque';
import type { Statement, TransactionControl } from './statement';
import { INTEGER, STRING, SYSTEM_VARIABLE } from './tokens';
import type { Range, Tokens } from './tokens';

const SCOPES: ReadonlySet<string> = new Set(['GLOBAL', 'PERSIST', 'PERSIST_ONLY', 'SESSION', 'LOCAL']);

export function transactionControl(action: TransactionControl['action']): TransactionControl {
  return { kind: 'transaction', action };
}

/** Reads what follows COMMIT or ROLLBACK. */
export function readTransactionEnd(cursor: Cursor, action: TransactionControl['action']): TransactionControl {
  cursor.accept('WORK');
  if (action === 'rollback' && cursor.accept('TO')) return transactionControl('savepoint');
  if (cursor.accept('AND')) {
    if (!cursor.accept('NO')) return transactionControl('other');
    cursor.expect('CHAIN');
  }
  if (cursor.accept('RELEASE')) return transactionControl('other');
  if (cursor.accept('NO')) cursor.expect('RELEASE');
  cursor.expectEnd();
  return transactionControl(action);
}

/** Reads what follows SET. */
export function readSet(cursor: Cursor): Statement {
  const tokens = cursor.tokens;
  if (cursor.peek() === 'PASSWORD' || cursor.peek() === 'DEFAULT') return ADMINISTRATION;
  if (new Effects(tokens, cursor.position).callsUnknownFunction) return rowsChanged(null);
  const actions: TransactionControl['action'][] = [];
  let afterGlobal = false;
  for (const item of tokens.split(',', cursor.position, tokens.count)) {
    const scope = SCOPES.has(tokens.key(item.from)) ? tokens.key(item.from) : '';
    const isGlobal = scope !== '' && scope !== 'SESSION' && scope !== 'LOCAL';
    const nameAt = scope === '' ? item.from : item.from + 1;
    const variable = isGlobal ? '' : sessionVariable(tokens, nameAt);
    // A scope carries over to the assignments after it.
    if (variable === 'autocommit') actions.push(afterGlobal ? 'other' : autocommitAction(tokens, { from: nameAt + 2, to: item.to }));
    if (variable === 'completion_type') actions.push('other');
    if (isGlobal) afterGlobal = true;
  }
  if (actions.length === 0) return { kind: 'read' };
  return transactionControl(actions.length === 1 ? (actions[0] ?? 'other') : 'other');
}

function sessionVariable(tokens: Tokens, index: number): string {
  const name = tokens.name(index).toLowerCase();
  if (tokens.key(index) !== SYSTEM_VARIABLE) return name;
  return name.slice(2).replaceAll('`', '').replaceAll('"', '').replaceAll('session.', '').replaceAll('local.', '');
}

function autocommitAction(tokens: Tokens, value: Range): TransactionControl['action'] {
  if (value.to !== value.from + 1) return 'other';
  let word = tokens.key(value.from);
  if (word === INTEGER) word = tokens.text(value.from);
  else if (word === STRING) word = tokens.stringValue(value.from).toUpperCase();
  if (word === '1' || word === 'ON' || word === 'TRUE') return 'autocommit-on';
  return word === '0' || word === 'OFF' || word === 'FALSE' ? 'autocommit-off' : 'other';
}
