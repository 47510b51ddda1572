import { isId, MAIN_SITE } from '../../entities/entity-table';
import { isVpid } from '../../formats/portable-text';
import { isObjectId } from '../../git/git-object';
import { type Action, OWN_SCOPE, SITE_TAG } from '../../history/commit-message';
import type { LoggedCommit } from '../../reports/search-commits';
import { entityLabel } from '../diff/labels';
import { excerpt, visibleText } from '../diff/visible-text';
import { editUrl } from '../edit-links';
import { type Html, join } from '../html';
import { link } from '../page/widgets';
import type { SiteHistory } from '../site-history';
import { siteName } from '../sites';
import { numberText, t } from '../words';
import { commitUrl, shortId } from './entry';

const MOST_LINKS = 3;

/** Links to what commits changed. They are named from the commit messages, so that a list reads no file. */
export class ChangedThings {
  constructor(
    private readonly history: SiteHistory,
    entries: readonly LoggedCommit[],
  ) {
    const vpids: string[] = [];
    for (const entry of entries) {
      for (const id of [...this.subjects(entry).keys()].slice(0, MOST_LINKS)) if (isVpid(id)) vpids.push(id);
    }
    history.prefetch(vpids);
    const posts: number[] = [];
    for (const vpid of vpids) {
      const row = history.rowOf(vpid);
      if (row !== null && row.table.entity === 'post' && row.table.siteId === get_current_blog_id())
        posts.push(parseInt(row.id, 10));
    }
    _prime_post_caches(posts, false, false);
  }

  links(entry: LoggedCommit): Html {
    const subjects = [...this.subjects(entry)];
    const links = subjects.slice(0, MOST_LINKS).map(([id, action]) => this.linkTo(id, action));
    const rest = subjects.length - MOST_LINKS;
    return join([join(links, ', '), rest > 0 ? t('and %s more', numberText(rest)) : null], ' ');
  }

  /** Each changed entity once, with its first action. Meta counts as its owner, and an undo as the commit that it undoes. */
  private subjects(entry: LoggedCommit): ReadonlyMap<string, Action> {
    const subjects = new Map<string, Action>();
    const hasTerms = entry.message.actions.some((action) => action.scope === 'term');
    for (const action of entry.message.actions) {
      const ownerTag = this.history.catalog.definitions.scopes.get(action.scope)?.parentIdTag ?? null;
      const id = ownerTag === null ? action.id : (action.tags.get(ownerTag) ?? '');
      // A term's place in a taxonomy has the term's name and screen.
      const isRepeat = subjects.has(id) || (action.scope === 'term_taxonomy' && hasTerms);
      const isThing = action.scope === OWN_SCOPE ? isObjectId(id) : id !== '';
      if (isThing && !isRepeat) subjects.set(id, action);
    }
    return subjects;
  }

  private linkTo(id: string, action: Action): Html {
    if (action.scope === OWN_SCOPE) return link(commitUrl(id), shortId(id));
    if (action.scope === 'blog' && isId(id)) return link(editUrl('blog', id, MAIN_SITE), siteName(parseInt(id, 10)));
    if (!isVpid(id)) return link(action.scope === 'option' ? editUrl('option', id, siteOf(action)) : null, brief(id));
    const row = this.history.rowOf(id);
    const url = row !== null && row.exists ? editUrl(row.table.entity, row.id, row.table.siteId) : null;
    for (const [name, value] of action.tags) {
      if (value !== '' && /-(?:Title|Name|Login|Author)$/.test(name)) return link(url, brief(value));
    }
    return link(url, row === null ? entityLabel(action.scope) : t('%1$s %2$s', entityLabel(row.table.entity), row.id));
  }
}

export function siteOf(action: Action): number {
  const site = action.tags.get(SITE_TAG) ?? '';
  return /^[1-9]\d{0,8}$/.test(site) ? parseInt(site, 10) : MAIN_SITE;
}

function brief(text: string): string {
  return visibleText(excerpt(text, 0, 60));
}
