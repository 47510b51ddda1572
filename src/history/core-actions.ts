import { HIDDEN } from '../entities/identities';
import { type RowChange, textField } from '../entities/row-changes';
import type { Recording } from './recording';

const UNPUBLISHED: readonly string[] = ['draft', 'pending', 'future'];

/** The most specific of WordPress's actions for a change, before plugins' filters have their say. */
export function actionFor(change: RowChange): string {
  const entity = change.table.entity;
  if (change.after === null) return 'delete';
  if (entity === 'post') return postAction(change);
  if (entity === 'comment') return commentAction(change);
  if (change.before === null) return 'create';
  return entity === 'term' && textField(change.before, 'name') !== textField(change.after, 'name') ? 'rename' : 'update';
}

/** Spam is ignored, so a comment leaves history when it is marked, and returns when it is cleared. Null for other changes. */
export function spamAction(recording: Recording, change: RowChange): string | null {
  if (change.table.entity !== 'comment' || (change.before !== null && change.after !== null)) return null;
  if (change.before === null) return recording.identities.wasHidden(change.id) ? 'unspam' : null;
  const identity = recording.identities.byVpids([change.id]).get(change.id);
  if (identity === undefined || identity.state !== HIDDEN) return null;
  const row = recording.data.rowsByKey(change.table, [identity.id]).get(identity.id);
  return row?.get('comment_approved') === 'spam' ? 'spam' : null;
}

function postAction(change: RowChange): string {
  const from = textField(change.before, 'post_status');
  const to = textField(change.after, 'post_status');
  if (change.before === null) {
    if (to === 'draft') return 'draft';
    return to === 'publish' && isPublishable(textField(change.after, 'post_type')) ? 'publish' : 'create';
  }
  if (from === to) return 'update';
  if (to === 'trash') return 'trash';
  if (from === 'trash') return 'untrash';
  return to === 'publish' && UNPUBLISHED.includes(from) ? 'publish' : 'update';
}

/** WordPress gives the status `publish` also to its own records, such as menu items and templates. */
function isPublishable(type: string): boolean {
  return type !== 'nav_menu_item' && type !== 'custom_css' && !type.startsWith('wp_');
}

function commentAction(change: RowChange): string {
  const from = textField(change.before, 'comment_approved');
  const to = textField(change.after, 'comment_approved');
  if (change.before === null) return to === '0' ? 'create-pending' : 'create';
  if (from === to) return 'update';
  if (to === 'trash' || to === 'spam') return to;
  if (from === 'trash' || from === 'spam') return `un${from}`;
  if (from === '0' && to === '1') return 'approve';
  return from === '1' && to === '0' ? 'unapprove' : 'update';
}
