import { theme } from './site-files.ts';

export type Constants = Record<string, string | number | boolean | null>;

const salts = ['AUTH', 'SECURE_AUTH', 'LOGGED_IN', 'NONCE'].flatMap((scheme) => [`${scheme}_KEY`, `${scheme}_SALT`]);

const defaults: Constants = {
  DB_USER: 'root',
  DB_PASSWORD: '',
  DB_CHARSET: 'utf8mb4',
  DB_COLLATE: '',
  WP_DEBUG: true,
  WP_DEBUG_DISPLAY: false,
  WP_DISABLE_FATAL_ERROR_HANDLER: true,
  WP_HTTP_BLOCK_EXTERNAL: true,
  DISABLE_WP_CRON: true,
  AUTOMATIC_UPDATER_DISABLED: true,
  WP_DEFAULT_THEME: theme,
  ...Object.fromEntries(salts.map((name) => [name, `test value of ${name}`])),
};

export function phpLiteral(value: string | number | boolean): string {
  return typeof value === 'string' ? `'${value.replace(/[\\']/g, '\\$&')}'` : String(value);
}

export function networkConstants(url: string): Constants {
  const { host, pathname } = new URL(`${url}/`);
  return {
    MULTISITE: true,
    SUBDOMAIN_INSTALL: false,
    DOMAIN_CURRENT_SITE: host,
    PATH_CURRENT_SITE: pathname,
    SITE_ID_CURRENT_SITE: 1,
    BLOG_ID_CURRENT_SITE: 1,
  };
}

/** A constant set to null is left undefined. */
export function wpConfig(prefix: string, constants: Constants): string {
  const definitions = Object.entries({ ...defaults, ...constants })
    .flatMap(([name, value]) => (value === null ? [] : [`define('${name}', ${phpLiteral(value)});`]));
  return `<?php
${definitions.join('\n')}
$table_prefix = ${phpLiteral(prefix)};

// No mail, and no HTTP request, not even the ones to the site itself that WP_HTTP_BLOCK_EXTERNAL lets through.
$GLOBALS['wp_filter']['pre_wp_mail'][10][] = ['accepted_args' => 0, 'function' => fn() => true];
$GLOBALS['wp_filter']['pre_http_request'][999][] = [
    'accepted_args' => 1,
    'function' => fn($response) => $response ?: new WP_Error('http_request_not_executed', 'Test sites are offline.'),
];
// Being offline, they would log a warning at each check for updates.
$GLOBALS['wp_filter']['init'][10][] = ['accepted_args' => 0, 'function' => function () {
    foreach (['core', 'plugins', 'themes'] as $kind) remove_action('admin_init', "_maybe_update_$kind");
}];

if (!defined('ABSPATH')) {
    define('ABSPATH', __DIR__ . '/');
}
require_once ABSPATH . 'wp-settings.php';
`;
}
