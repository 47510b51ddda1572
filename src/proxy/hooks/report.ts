import { SITE_TAG } from '../../history/commit-message';
import { asFileItems } from '../../history/files/file-items';
import { asTags, asText } from '../../history/plugin-filters';
import { MAIN_SITE } from '../../entities/entity-table';
import type { Action } from '../../history/commit-message';
import type { FileItem, ReportedAction } from '../../history/work';
import { Request } from '../request';
import { guarded } from './site-hooks';

/** Has this request's commit name an action outside the database. */
export function report(action: Action, files: readonly FileItem[], isForced: boolean): void {
  const siteId = is_multisite() ? get_current_blog_id() : MAIN_SITE;
  const tags = new Map(action.tags);
  if (siteId !== MAIN_SITE) tags.set(SITE_TAG, `${siteId}`);
  const reported: ReportedAction = { action: { ...action, tags }, siteId, files, isForced, token: bin2hex(random_bytes(6)) };
  Request.current?.recorder().note([{ kind: 'action', table: '', text: serialize(reported) }]);
}

/** @php vp_force_action */
export function forceAction(
  scope: unknown,
  action: unknown,
  id: unknown = '',
  tags: unknown = null,
  files: unknown = null,
): void {
  guarded(() => {
    const forced: Action = { scope: wordOf(scope), name: wordOf(action), id: asText(id) ?? '', tags: asTags(tags) };
    if (forced.scope === '' || forced.name === '') throw new Error('vp_force_action() needs a scope and an action, both as text');
    report(forced, asFileItems(files), true);
  });
}

function wordOf(value: unknown): string {
  return (asText(value) ?? '').replaceAll('/', '-');
}
