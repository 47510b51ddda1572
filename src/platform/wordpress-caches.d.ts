declare class WP_Taxonomy {
  readonly object_type: readonly string[];
  readonly update_count_callback: unknown;
}

declare function get_taxonomy(name: string): WP_Taxonomy | false;
declare function get_taxonomies(): ReadonlyMap<string, string>;
declare function post_type_exists(name: string): boolean;
declare function wp_cache_delete(key: string, group: string): boolean;
declare function wp_cache_flush(): boolean;
declare function clean_post_cache(post: unknown): void;
declare function clean_user_cache(user: WP_User): void;
declare function clean_term_cache(ids: readonly number[], taxonomy: string, cleansTaxonomy: boolean): void;
declare function clean_taxonomy_cache(taxonomy: string): void;
declare function wp_update_user_counts(): boolean;
declare function delete_option(name: string): boolean;
declare function is_super_admin(userId: number): boolean;
