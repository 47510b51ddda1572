// Other db.php drop-ins, and what the query log needs of WordPress.

/** HyperDB, or its descendant LudicrousDB. */
declare class hyperdb extends wpdb {
  /** Open connections, by names such as `global__w`. */
  dbhs: unknown;
  dbh2host: unknown;
  db_connect(query: string): unknown;
}

/** The SQLite plugin's first engine, the default up to 2.2. It reports errors instead of throwing them. */
declare class WP_SQLite_Translator {
  query(sql: string): unknown;
  get_error_message(): string;
  get_pdo(): PDO;
}

declare class WP_SQLite_Connection {
  get_pdo(): PDO;
}

/** The SQLite plugin's second engine, as 2.2 offers it. */
declare class WP_SQLite_Driver {
  query(sql: string): unknown;
  get_connection(): WP_SQLite_Connection;
}

/** W3 Total Cache. */
declare function w3tc_dbcache_flush(): void;

declare function doing_filter(hook: string): boolean;
declare function is_admin(): boolean;
declare function current_user_can(capability: string): boolean;
declare function esc_html(text: string): string;
declare function echo(text: string): void;
