import { quoteList, quoteName, selectValues } from '../database/connection';
import type { Ledger } from '../database/ledger';
import { isId } from '../entities/entity-table';
import type { TouchedRows } from './touched-rows';

export const BUILT_IN_FUNCTIONS: readonly string[] = ['vp_fix_comments_count', 'vp_fix_posts_count'];

/** The two computed columns of WordPress itself, on one site, counted as WordPress counts them. */
export class Counts {
  constructor(
    private readonly ledger: Ledger,
    private readonly prefix: string,
    private readonly touched: TouchedRows,
  ) {}

  fixComments(): void {
    const posts = this.table('posts');
    const restored = this.touched.keys(`${this.prefix}posts`);
    const condition = this.among('ID', [...restored, ...this.touched.values(`${this.prefix}comments`, 'comment_post_id')]);
    if (condition === null) return;
    // A post in the trash keeps its count, which WordPress does not make again when it comes out.
    const wasApproved = `SELECT 1 FROM ${this.table('postmeta')} WHERE post_id = comment_post_ID
      AND meta_key = '_wp_trash_meta_comments_status' AND meta_value LIKE CONCAT('%i:', comment_ID, ';s:1:"1";%')`;
    const counted = `comment_post_ID = ${posts}.ID AND comment_type <> 'note'
      AND (comment_approved = '1' OR (comment_approved = 'post-trashed' AND EXISTS (${wasApproved})))`;
    this.ledger.write(
      `UPDATE ${posts} SET comment_count = (SELECT COUNT(*) FROM ${this.table('comments')} WHERE ${counted}) WHERE ${condition}`,
    );
  }

  fixTerms(): void {
    const table = this.table('term_taxonomy');
    const condition = this.among('term_taxonomy_id', this.touched.keys(`${this.prefix}term_taxonomy`));
    if (condition === null) return;
    for (const taxonomy of selectValues(this.ledger.connection, `SELECT DISTINCT taxonomy FROM ${table} WHERE ${condition}`)) {
      const members = `SELECT COUNT(*) FROM ${this.table('term_relationships')} r ${this.membersOf(taxonomy)}`;
      this.ledger.write(
        `UPDATE ${table} SET count = (${members} r.term_taxonomy_id = ${table}.term_taxonomy_id)
         WHERE taxonomy = ${this.ledger.connection.quote(taxonomy)} AND ${condition}`,
      );
    }
  }

  /** A join and the start of a condition. A taxonomy that no code has registered counts published posts of any type. */
  private membersOf(name: string): string {
    const connection = this.ledger.connection;
    const posts = `JOIN ${this.table('posts')} p ON p.ID = r.object_id WHERE`;
    const taxonomy = get_taxonomy(name);
    if (taxonomy === false) return `${posts} p.post_status = 'publish' AND`;
    const types = taxonomy.object_type.map((type) => type.split(':')[0] ?? '');
    const postTypes = types.filter((type) => post_type_exists(type));
    const callback = taxonomy.update_count_callback;
    const countsAll = callback === '_update_generic_term_count' || (!boolval(callback) && postTypes.length < types.length);
    if (countsAll) return 'WHERE';
    const filtered = apply_filters('update_post_term_count_statuses', ['publish'], taxonomy);
    const statuses = is_array(filtered) ? [...filtered.values()].map((status) => (typeof status === 'string' ? status : '')) : [];
    const isShown = `post_status IN (${quoteList(connection, statuses.length === 0 ? [''] : statuses)})`;
    const inherits = `p.post_type = 'attachment' AND p.post_status = 'inherit'
      AND EXISTS (SELECT 1 FROM ${this.table('posts')} o WHERE o.ID = p.post_parent AND o.${isShown})`;
    const ofTypes = `p.post_type IN (${quoteList(connection, postTypes.length === 0 ? [''] : postTypes)})`;
    return `${posts} ${ofTypes} AND (p.${isShown} OR ${inherits}) AND`;
  }

  /** Null for no row. */
  private among(column: string, keys: readonly string[]): string | null {
    if (this.touched.isUnknown) return '1 = 1';
    const ids = [...new Set(keys)].filter((key) => isId(key));
    return ids.length === 0 ? null : `${column} IN (${ids.join(',')})`;
  }

  private table(name: string): string {
    return quoteName(this.prefix + name);
  }
}
