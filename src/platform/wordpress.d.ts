declare const ABSPATH: string;
declare const WP_CONTENT_DIR: string;

/** Protected fields that `__get` and `__set` open up are listed as public. */
declare class wpdb {
  dbh: unknown;
  result: unknown;
  col_info: unknown;
  ready: boolean;
  dbuser: string;
  dbpassword: string;
  dbname: string;
  dbhost: string;
  charset: string | null;
  collate: string | null;
  base_prefix: string | null;
  blogid: number | string;
  insert_id: unknown;
  rows_affected: unknown;
  num_rows: unknown;
  num_queries: number;
  last_error: string;
  last_query: string | null;
  last_result: unknown;
  func_call: unknown;

  constructor(...settings: unknown[]);
  query(query: unknown): unknown;
  insert(table: unknown, data: unknown, format?: unknown): unknown;
  replace(table: unknown, data: unknown, format?: unknown): unknown;
  update(table: unknown, data: unknown, where: unknown, format?: unknown, where_format?: unknown): unknown;
  delete(table: unknown, where: unknown, where_format?: unknown): unknown;
  select(db: unknown, dbh?: unknown): unknown;
  get_caller(): unknown;
  parse_db_host(host: string): readonly [string, number | null, string | null, boolean] | false;
  remove_placeholder_escape(query: string): string;
}

declare class WP_User {
  constructor(fields: unknown);
  readonly ID: number;
  readonly display_name: string;
  readonly user_login: string;
  readonly user_email: string;
}

type HookCallback = (...parameters: never[]) => unknown;

declare function add_action(hook: string, callback: HookCallback, priority?: number, acceptedArguments?: number): boolean;
declare function add_filter(hook: string, callback: HookCallback, priority?: number, acceptedArguments?: number): boolean;
declare function remove_filter(hook: string, callback: HookCallback, priority?: number): boolean;
declare function has_filter(hook: string): boolean;
declare function apply_filters(hook: string, value: unknown, ...parameters: unknown[]): unknown;
declare function do_action(hook: string, ...parameters: unknown[]): void;
declare function did_action(hook: string): number;
declare function is_multisite(): boolean;

/**
 * An alias, made at run time, of wpdb or of another drop-in's subclass.
 * @php Vpdb_Parent_Database
 */
declare class ParentDatabase extends wpdb {}
