import type { Scope } from '../definitions/model';
import { MAIN_SITE } from '../entities/entity-table';
import { type FlatEntity, type RowChange, textField } from '../entities/row-changes';
import { type Action, SITE_TAG } from './commit-message';
import { actionFor, spamAction } from './core-actions';
import { CoreTags } from './core-tags';
import { asTags, filtered, filteredText } from './plugin-filters';
import type { Recording } from './recording';

export interface DetectedAction {
  readonly action: Action;
  /** Null for an action outside the database. */
  readonly entity: FlatEntity | null;
}

/** One action for each changed row, as `actions.yml` and plugins' filters name it. */
export function detectActions(recording: Recording, changes: readonly RowChange[]): readonly DetectedAction[] {
  const coreTags = new CoreTags(recording, changes);
  const scopes = recording.data.catalog.definitions.scopes;
  return changes.map((change) => {
    const name = spamAction(recording, change) ?? actionFor(change);
    return detect(change, name, scopes.get(change.table.entity) ?? null, coreTags);
  });
}

function detect(change: RowChange, suggested: string, scope: Scope | null, coreTags: CoreTags): DetectedAction {
  const entity = change.table.entity;
  const kind = change.parent === null ? 'vp_entity' : 'vp_meta_entity';
  const parents: readonly unknown[] = change.parent === null ? [] : [change.parent.before, change.parent.after];
  const asked = filteredText(`${kind}_action_${entity}`, suggested, [change.before, change.after, ...parents]);
  const name = asked === 'edit' ? 'update' : asked.replaceAll('/', '-');
  const defaults = defaultTags(change, scope, coreTags);
  const tags = new Map(asTags(filtered(`${kind}_tags_${entity}`, defaults, [change.before, change.after, name, ...parents])));
  if (change.table.siteId !== MAIN_SITE) tags.set(SITE_TAG, `${change.table.siteId}`);
  return { action: { scope: entity, name, id: change.id, tags }, entity: change.after ?? change.before };
}

function defaultTags(change: RowChange, scope: Scope | null, coreTags: CoreTags): ReadonlyMap<string, string> {
  const tags = new Map<string, string>();
  if (scope === null) return tags;
  const entity = change.after ?? change.before;
  for (const [tag, column] of scope.tags) {
    const key = entity !== null && entity.has(column) ? column : `vp_${column}`;
    const isDerived = column === '/' || (change.table.entity === 'post' && tag === 'VP-Post-Title' && column === 'post_title');
    const value = isDerived ? coreTags.value(tag, change) : textField(entity, key);
    if (value !== null) tags.set(tag, value);
  }
  if (scope.parentIdTag !== null && change.parent !== null) tags.set(scope.parentIdTag, change.parent.id);
  return tags;
}
