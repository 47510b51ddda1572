// Other db.php drop-ins, and what the query log needs of WordPress.

/** HyperDB, or its descendant LudicrousDB. */
declare class hyperdb extends wpdb {
  /** Open connections, by names such as `global__w`. */
  dbhs: unknown;
  dbh2host: unknown;
  db_connect(query: string): unknown;
}

/** The SQLite plugin's engine up to 2.2. */
declare class WP_SQLite_Translator {
  query(sql: string): unknown;
  get_error_message(): string;
  get_query_results(): unknown;
  get_affected_rows(): unknown;
  get_pdo(): PDO;
}

declare function doing_filter(hook: string): boolean;
declare function is_admin(): boolean;
declare function current_user_can(capability: string): boolean;
declare function esc_html(text: string): string;
declare function echo(text: string): void;
