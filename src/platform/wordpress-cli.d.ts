declare function require_wp_db(): void;
declare function wp_set_wpdb_vars(): void;
declare function wp_installing(isInstalling?: boolean): boolean;
declare function wp_date(format: string, time: number): string | false;
declare function switch_to_blog(siteId: number): boolean;

/** @php WP_CLI\Runner */
declare class WpCliRunner {
  readonly arguments: readonly string[];
}

declare class WP_CLI {
  static add_command(
    name: string,
    handler: unknown,
    settings: { readonly shortdesc: string; readonly longdesc?: string },
  ): boolean;
  static get_runner(): WpCliRunner;
  static get_config(name: string): unknown;
  static halt(status: number): void;
}

/** @php WP_CLI\Dispatcher\CommandNamespace */
declare class WpCliNamespace {}
