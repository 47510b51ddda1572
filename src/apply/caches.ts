import { quoteName, type Row, selectValues } from '../database/connection';
import { type EntityTable, isId, sitePrefix } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import type { TouchedRow, TouchedRows } from './touched-rows';

/** WordPress cleans a post's or user's caches only if it can load the row, or is given it. */
class PostStub {
  readonly filter: string = 'raw';

  constructor(
    readonly ID: number,
    readonly post_type: string,
  ) {}
}

class UserStub {
  constructor(
    readonly ID: number,
    readonly user_login: string,
    readonly user_nicename: string,
    readonly user_email: string,
  ) {}
}

/** Clears what WordPress remembers of the written rows of one site, which must be the current one. */
export class Caches {
  private readonly prefix: string;
  private readonly cleaned = new Set<string>();
  private readonly terms = new Set<string>();

  constructor(
    private readonly data: SiteData,
    private readonly siteId: number,
    private readonly touched: TouchedRows,
  ) {
    this.prefix = sitePrefix(data.catalog.basePrefix, siteId);
  }

  /** `entities` are those of which a row has been written. */
  clean(entities: readonly string[]): void {
    if (this.touched.isUnknown) wp_cache_flush();
    for (const row of this.touched.isUnknown ? [] : this.touched.all()) {
      if (row.table.siteId === this.siteId) this.cleanRow(row);
    }
    this.cleanTerms(entities.includes('term_taxonomy'));
    // WordPress makes them again on the next request, with the plugins and settings that are in force by then.
    if (entities.includes('option') || entities.includes('term')) delete_option('rewrite_rules');
    if (entities.includes('user') && function_exists('wp_update_user_counts')) wp_update_user_counts();
    if (this.touched.isUnknown && entities.includes('post')) delete_option('wp_calendar_block_has_published_posts');
  }

  private cleanRow(row: TouchedRow): void {
    const table = row.table;
    for (const rule of table.rules.definition.cleanCache) {
      const source = rule.source.toLowerCase();
      const isOwn = source === 'id' || source === table.rules.keyColumn;
      if (isOwn) this.call(rule.cache, row.key);
      else for (const version of row.versions) this.call(rule.cache, version.get(source) ?? '0');
    }
    for (const child of this.data.catalog.children(table)) {
      for (const rule of child.rules.definition.cleanCache) {
        if (rule.source.toLowerCase() === child.rules.parentColumn) this.call(rule.cache, row.key);
      }
      if (child.entity.endsWith('meta')) wp_cache_delete(row.key, `${child.entity.slice(0, -4).replace(/_$/, '')}_meta`);
    }
    for (const version of row.versions) this.cleanVersion(table, row.key, version);
  }

  private call(cache: string, key: string): void {
    if (key === '0' || this.cleaned.has(`${cache} ${key}`)) return;
    this.cleaned.add(`${cache} ${key}`);
    const name = `clean_${cache}_cache`;
    if (cache === 'term') this.terms.add(key);
    else if (function_exists(name)) call_user_func(name, isId(key) ? parseInt(key, 10) : key);
  }

  /** What is cached under other keys than the ID. */
  private cleanVersion(table: EntityTable, key: string, row: Row): void {
    const text = (column: string): string => row.get(column) ?? '';
    if (table.entity === 'post') {
      clean_post_cache(new PostStub(parseInt(key, 10), text('post_type')));
      wp_cache_delete(`posts-${text('post_type')}`, 'counts');
      for (const zone of ['server', 'gmt', 'blog']) {
        for (const name of ['lastpostmodified', 'lastpostdate']) {
          wp_cache_delete(`${name}:${zone}`, 'timeinfo');
          wp_cache_delete(`${name}:${zone}:${text('post_type')}`, 'timeinfo');
        }
      }
    } else if (table.entity === 'user') {
      clean_user_cache(
        new WP_User(new UserStub(parseInt(key, 10), text('user_login'), text('user_nicename'), text('user_email'))),
      );
    } else if (table.entity === 'comment') {
      for (const post of ['0', text('comment_post_id')]) wp_cache_delete(`comments-${post}`, 'counts');
    } else if (table.entity === 'option') {
      for (const name of [key, 'alloptions', 'notoptions']) wp_cache_delete(name, 'options');
    } else if (table.entity === 'site' || table.entity === 'blog') {
      // Network options are cached one by one, and sites by domain and path.
      wp_cache_flush();
    }
  }

  private cleanTerms(hasNewHierarchy: boolean): void {
    const table = `${this.prefix}term_taxonomy`;
    const shape = this.data.shape(table);
    if (shape === null) return;
    if (this.touched.isUnknown) {
      const all = selectValues(this.data.connection, `SELECT DISTINCT taxonomy FROM ${quoteName(table)}`);
      for (const taxonomy of new Set([...all, ...get_taxonomies().values()])) clean_taxonomy_cache(taxonomy);
      return;
    }
    const rows = [
      ...this.data.rowsWhere(table, 'term_taxonomy_id', this.touched.keys(table), ''),
      ...this.data.rowsWhere(table, 'term_id', [...this.terms], ''),
    ];
    const terms = [...new Set([...this.terms, ...rows.map((row) => row.get('term_id') ?? '0')])].map((id) => parseInt(id, 10));
    for (const taxonomy of new Set([
      ...rows.map((row) => row.get('taxonomy') ?? ''),
      ...this.touched.values(table, 'taxonomy'),
    ])) {
      clean_term_cache(terms, taxonomy, hasNewHierarchy);
    }
  }
}
