import { type EntityTable, sitePrefix } from '../../entities/entity-table';
import type { EntityFile } from '../../formats/entity-file';
import { readIni } from '../../formats/ini-reader';
import { IniSyntaxError } from '../../formats/ini-syntax-error';
import { BREAK, isVpid, OMITTED_MARKER, PREFIX_MARKER, replaceTokens, withoutEscapes } from '../../formats/portable-text';
import { SiteUrls } from '../../formats/site-urls';
import type { Commit } from '../../git/commit';
import { TreeEditor } from '../../git/tree-editor';
import { editUrl } from '../edit-links';
import type { Html } from '../html';
import { link } from '../page/widgets';
import type { SiteHistory } from '../site-history';
import { t } from '../words';
import { entityLabel } from './labels';
import { excerpt, visibleText } from './visible-text';

/** Parsing and comparing a file takes many times its size in memory. */
export const LARGEST_FILE = 2000000;
/** Each name costs a file. Past this many on one page, a reference is shown by its ID. */
const MOST_NAMES = 500;
const TITLE_FIELDS: readonly string[] = [
  'post_title',
  'display_name',
  'user_login',
  'comment_author',
  'link_name',
  'title',
  'name',
  'label',
  'meta_key',
  'post_name',
];

/** Turns VPIDs and markers into what people know: titles as they were at a commit, links, and this site's address. */
export class EntityNames {
  private readonly trees: readonly TreeEditor[];
  private readonly titles = new Map<string, string>();

  /** A title comes from the first of the trees that holds the entity. */
  constructor(
    readonly history: SiteHistory,
    treeIds: readonly (string | null)[],
  ) {
    this.trees = treeIds.map((id) => new TreeEditor(history.repository.objects, id));
  }

  static atCommit(history: SiteHistory, commit: Commit): EntityNames {
    const parent = commit.parents[0];
    return new EntityNames(history, [commit.tree, parent === undefined ? null : history.repository.readCommit(parent).tree]);
  }

  /** Null if the file is too large, or does not parse. */
  read(blob: string): EntityFile | null {
    const object = this.history.repository.objects.readUpTo(blob, LARGEST_FILE);
    try {
      return object === null ? null : readIni(object.data);
    } catch (error) {
      if (error instanceof IniSyntaxError) return null;
      throw error;
    }
  }

  titleOf(table: EntityTable, file: EntityFile): string {
    if (!table.hasVpids()) return shortened(this.readable(file.id, table.siteId));
    const title = this.ownTitle(file);
    return title === '' ? this.untitled(file.id) : title;
  }

  urlOf(table: EntityTable, id: string): string | null {
    if (!table.hasVpids()) return editUrl(table.entity, withoutEscapes(id), table.siteId);
    const row = this.history.rowOf(id);
    return row !== null && row.exists ? editUrl(table.entity, row.id, table.siteId) : null;
  }

  /** The title, as a link while the row exists. */
  reference(vpid: string): Html {
    const row = this.history.rowOf(vpid);
    return link(row === null ? null : this.urlOf(row.table, vpid), this.title(vpid));
  }

  /** Portable text for reading. The ID after a title keeps two entities of one title apart. */
  readable(portable: string, siteId: number): string {
    if (!portable.includes('<<') && !/[0-9A-F]{32}/.test(portable)) return portable;
    const urls = new SiteUrls(this.history.data.siteOptions(siteId).urls);
    this.history.prefetch(vpidsOf(portable));
    return replaceTokens(portable, (token) => {
      if (token === BREAK) return '';
      if (token === OMITTED_MARKER) return t('(left out of history)');
      if (token === PREFIX_MARKER) return sitePrefix(this.history.catalog.basePrefix, siteId);
      if (!isVpid(token)) return urls.expand(token) ?? token;
      const row = this.history.rowOf(token);
      return row === null ? token : `\xe2\x80\xb9${this.title(token)} #${row.id}\xe2\x80\xba`;
    });
  }

  private title(vpid: string): string {
    const known = this.titles.get(vpid);
    if (known !== undefined) return known;
    // Also ends a circle of entities that are named after each other.
    this.titles.set(vpid, this.untitled(vpid));
    const file = this.titles.size > MOST_NAMES ? null : this.fileOf(vpid);
    const title = file === null ? '' : this.ownTitle(file);
    if (title !== '') this.titles.set(vpid, title);
    return this.titles.get(vpid) ?? '';
  }

  private ownTitle(file: EntityFile): string {
    const term = file.fields.get('vp_term_id') ?? null;
    if (typeof term === 'string' && isVpid(term)) return this.title(term);
    for (const field of TITLE_FIELDS) {
      const value = file.fields.get(field) ?? null;
      if (typeof value === 'string' && value.trim() !== '') return shortened(withoutEscapes(value));
    }
    return '';
  }

  private untitled(vpid: string): string {
    const row = this.history.rowOf(vpid);
    return row === null ? vpid : t('%1$s %2$s', entityLabel(row.table.entity), row.id);
  }

  private fileOf(vpid: string): EntityFile | null {
    const row = this.history.rowOf(vpid);
    if (row === null) return null;
    for (const tree of this.trees) {
      const blob = tree.blobId(row.table.pathOf(vpid));
      if (blob !== null) return this.read(blob);
    }
    return null;
  }
}

export function vpidsOf(portable: string): readonly string[] {
  const vpids = new Set<string>();
  replaceTokens(portable, (token) => {
    if (isVpid(token)) vpids.add(token);
    return '';
  });
  return [...vpids];
}

function shortened(title: string): string {
  return visibleText(excerpt(title, 0, 200)).replaceAll('\n', ' ');
}
