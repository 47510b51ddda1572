import { quoteName, selectValues } from '../database/connection';
import { flatten, type FlatEntity, type RowChange, textField } from '../entities/row-changes';
import type { EntityFile } from '../formats/entity-file';
import { flatText } from '../formats/flat-text';
import { actionFor } from './core-actions';
import type { Recording } from './recording';

const MENU_TARGET = '_menu_item_object_id';

/** Fills in those of WordPress's tags that no column of the row holds. */
export class CoreTags {
  private readonly related = new Map<string, FlatEntity>();
  private readonly taxonomies = new Map<string, string>();
  /** By menu item. The draft has no file of a deleted one. */
  private readonly menuTargets = new Map<string, string>();

  constructor(
    private readonly recording: Recording,
    changes: readonly RowChange[],
  ) {
    for (const change of changes) {
      const entity = change.after ?? change.before;
      if (entity === null) continue;
      if (change.parent === null) this.related.set(change.id, entity);
      else if (change.parent.label === MENU_TARGET) this.menuTargets.set(change.parent.id, textField(entity, 'meta_value'));
      if (change.table.entity === 'term_taxonomy')
        this.taxonomies.set(textField(entity, 'vp_term_id'), textField(entity, 'taxonomy'));
    }
  }

  /** Null for a tag that is not one of those, or does not apply. */
  value(tag: string, change: RowChange): string | null {
    const entity = change.after ?? change.before;
    const owner = change.parent === null ? entity : (change.parent.after ?? change.parent.before);
    switch (tag) {
      case 'VP-Post-Format':
      case 'VP-Post-Type':
        return textField(owner, 'post_type');
      case 'VP-Post-Title':
        return this.postTitle(change, owner);
      case 'VP-User-Login':
        return textField(owner, 'user_login');
      case 'VP-Comment-PostTitle':
        return textField(this.find('post', change, textField(entity, 'vp_comment_post_ID')), 'post_title');
      case 'VP-Term-Name':
        return textField(this.find('term', change, textField(entity, 'vp_term_id')), 'name');
      case 'VP-Term-OldName':
        return actionFor(change) === 'rename' ? textField(change.before, 'name') : null;
      case 'VP-Term-Taxonomy':
        return this.taxonomies.get(change.id) ?? this.taxonomyOf(change);
      default:
        return null;
    }
  }

  /** A menu item without a title of its own shows that of its page or term. */
  private postTitle(change: RowChange, post: FlatEntity | null): string {
    const title = textField(post, 'post_title');
    if (title !== '' || textField(post, 'post_type') !== 'nav_menu_item') return title;
    const item = textField(post, 'vp_id');
    const target = this.menuTargets.get(item) ?? flatText(this.file('post', change, item)?.fields.get(`${MENU_TARGET}#1`) ?? null);
    if (target === null) return '';
    const found = this.find('post', change, target) ?? this.find('term', change, target);
    return textField(found, found !== null && found.has('post_title') ? 'post_title' : 'name');
  }

  private taxonomyOf(change: RowChange): string {
    const id = this.recording.identities.byVpids([change.id]).get(change.id)?.id ?? '0';
    const table = quoteName(`${change.table.prefix}term_taxonomy`);
    return (
      selectValues(this.recording.data.connection, `SELECT taxonomy FROM ${table} WHERE term_id = ${id} LIMIT 1`)[0] ?? 'term'
    );
  }

  private find(entity: string, change: RowChange, vpid: string): FlatEntity | null {
    const known = this.related.get(vpid);
    if (known !== undefined) return known;
    const table = this.recording.data.catalog.table(entity, change.table.siteId);
    const file = this.file(entity, change, vpid);
    if (table === null || file === null) return null;
    const found = flatten(table, file);
    this.related.set(vpid, found);
    return found;
  }

  private file(entity: string, change: RowChange, vpid: string): EntityFile | null {
    const table = this.recording.data.catalog.table(entity, change.table.siteId);
    return table === null ? null : this.recording.draft.file(table.pathOf(vpid));
  }
}
