declare const WPINC: string;
declare const ENT_QUOTES: number;
declare const ENT_SUBSTITUTE: number;
declare const _GET: PhpArray;
declare const _POST: PhpArray;

declare function ob_start(): boolean;
declare function ob_get_clean(): string | false;
declare function htmlspecialchars(text: string, flags: number, encoding: string): string;
declare function stripslashes(text: string): string;
declare function sprintf(format: string, ...values: (string | number)[]): string;

declare function __(text: string, domain: string): string;
declare function _n(one: string, many: string, count: number, domain: string): string;
declare function number_format_i18n(count: number): string;
declare function size_format(bytes: number, decimals: number): string | false;

declare function current_user_can(capability: string): boolean;
declare function get_current_user_id(): number;
declare function get_current_blog_id(): number;
declare function is_network_admin(): boolean;
declare function admin_url(path: string): string;
declare function network_admin_url(path: string): string;
declare function wp_create_nonce(action: string): string;
declare function check_admin_referer(action: string): number | false;
declare function wp_safe_redirect(url: string, status: number): boolean;
declare function get_option(name: string): unknown;
declare function get_avatar(email: string, size: number): string | false;
declare function add_submenu_page(
  parent: string, title: string, label: string, capability: string, slug: string, print: () => void,
): string | false;
declare function add_screen_option(name: string, settings: { readonly default: number; readonly option: string }): void;
declare function wp_enqueue_style(handle: string): void;
declare function wp_add_inline_style(handle: string, css: string): boolean;

declare class WP_Post {
  readonly ID: number;
}

declare class WP_List_Table {
  items: unknown;
  constructor(settings: { readonly singular: string; readonly plural: string });
  get_columns(): ReadonlyMap<string, string>;
  no_items(): void;
  display(): void;
  display_rows(): void;
  protected set_pagination_args(settings: { readonly total_items: number; readonly per_page: number }): void;
  protected get_items_per_page(option: string, fallback: number): number;
  protected get_bulk_actions(): ReadonlyMap<string, string>;
  protected get_default_primary_column_name(): string;
  protected column_cb(item: unknown): string;
  protected column_default(item: unknown, column: string): string;
  protected single_row_columns(item: unknown): void;
  protected handle_row_actions(item: unknown, column: string, primary: string): string;
  protected row_actions(actions: ReadonlyMap<string, string>): string;
}

/** Each method gives table rows, with the lines escaped. */
declare class WP_Text_Diff_Renderer_Table {
  constructor(settings: { readonly show_split_view: boolean });
  _context(lines: readonly string[]): string;
  _added(lines: readonly string[]): string;
  _deleted(lines: readonly string[]): string;
  _changed(before: readonly string[], after: readonly string[]): string;
}

declare function get_edit_post_link(id: number, context: string): string | null;
declare function get_post_status(id: number): string | false;
declare function get_edit_user_link(id: number): string;
declare function get_edit_term_link(id: number): string | null;
declare function get_term_by(field: string, value: number): WP_Term | false;
declare function restore_current_blog(): boolean;
declare function get_site(siteId: number): WP_Site | null;

declare class WP_Term {
  readonly term_id: number;
}

declare class WP_Site {
  readonly domain: string;
  readonly path: string;
}
declare function explode(separator: string, text: string, limit: number): string[];

declare function wp_add_inline_script(handle: string, script: string): boolean;
declare function _prime_post_caches(ids: readonly number[], terms: boolean, meta: boolean): void;
