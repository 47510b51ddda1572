import type { TreeChooser } from '../apply/merge-trees';
import type { RevertOptions } from '../apply/revert';
import type { Side } from '../formats/conflicts';

/** In one site's dashboard of a network, that site. Null where history is shown and undone whole. */
export function dashboardSite(): number | null {
  return is_multisite() && !is_network_admin() ? get_current_blog_id() : null;
}

/** The site comes first, where a quote that the user left open cannot swallow it. */
export function queryWithin(siteId: number | null, query: string): string {
  return siteId === null ? query : `site:${siteId} ${query}`;
}

/** `choices` are by a conflict's id, and `fallback` settles the others. */
export function revertOptions(siteId: number | null, choices: ReadonlyMap<string, string>, fallback: string): RevertOptions {
  const choose: TreeChooser = (conflict) => sideNamed(choices.get(conflict.id) ?? fallback);
  return { siteId, choose, actingUserId: get_current_user_id(), onProgress: null };
}

function sideNamed(name: string): Side | null {
  return name === 'ours' || name === 'theirs' ? name : null;
}
