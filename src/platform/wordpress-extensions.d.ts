// Plugins, themes, translations and uploads.
declare const WP_PLUGIN_DIR: string;
declare const WPMU_PLUGIN_DIR: string;
declare const WP_LANG_DIR: string;

declare class Core_Upgrader {
  upgrade(current: unknown): unknown;
}
declare class Plugin_Upgrader {
  plugin_info(): unknown;
}
declare class Theme_Upgrader {
  theme_info(): unknown;
}

declare function wp_installing(): boolean;
declare function wp_get_active_and_valid_plugins(): readonly string[];
declare function wp_get_active_network_plugins(): readonly string[];
declare function wp_get_upload_dir(): { readonly basedir: string };
declare function get_theme_root(folder: string): string;
declare function get_file_data(path: string, headers: ReadonlyMap<string, string>): ReadonlyMap<string, string>;
declare function validate_file(path: string): number;
declare function get_site_transient(name: string): unknown;
declare function current_filter(): string | false;
declare function switch_to_blog(siteId: number): boolean;
declare function restore_current_blog(): boolean;

/** Only while Advanced Custom Fields is active. */
declare function acf_get_local_field(key: string): unknown;
