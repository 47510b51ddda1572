import { quoteName, selectValues } from '../database/connection';
import { flatten, type FlatEntity, type RowChange, textField } from '../entities/row-changes';
import { actionFor } from './core-actions';
import type { Recording } from './recording';

/** Fills in those of WordPress's tags that no column of the row holds. */
export class CoreTags {
  private readonly related = new Map<string, FlatEntity | null>();
  private readonly taxonomies = new Map<string, string>();

  constructor(
    private readonly recording: Recording,
    changes: readonly RowChange[],
  ) {
    for (const change of changes) {
      const entity = change.after ?? change.before;
      if (change.parent === null) this.related.set(change.id, entity);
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
        return textField(owner, 'post_title');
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

  private taxonomyOf(change: RowChange): string {
    const id = this.recording.identities.byVpids([change.id]).get(change.id)?.id ?? '0';
    const table = quoteName(`${change.table.prefix}term_taxonomy`);
    return (
      selectValues(this.recording.data.connection, `SELECT taxonomy FROM ${table} WHERE term_id = ${id} LIMIT 1`)[0] ?? 'term'
    );
  }

  private find(entity: string, change: RowChange, vpid: string): FlatEntity | null {
    if (this.related.has(vpid)) return this.related.get(vpid) ?? null;
    const table = this.recording.data.catalog.table(entity, change.table.siteId);
    const file = table === null ? null : this.recording.draft.file(table.pathOf(vpid));
    const found = table === null || file === null ? null : flatten(table, file);
    this.related.set(vpid, found);
    return found;
  }
}
