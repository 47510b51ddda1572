import type { Site } from './site.ts';
import { networkConstants, phpLiteral } from './wp-config.ts';

export const installationSteps = {
  site: `
    require_once ABSPATH . 'wp-admin/includes/upgrade.php';
    wp_install('Test site', 'admin', 'admin@example.com', true, '', 'password');
  `,
  network: `
    require_once ABSPATH . 'wp-admin/includes/upgrade.php';
    foreach ($wpdb->tables('ms_global') as $name => $table) $wpdb->$name = $table;
    install_network();
    populate_network(1, $args['DOMAIN_CURRENT_SITE'], 'admin@example.com', 'Test network', $args['PATH_CURRENT_SITE'], false);
  `,
  // WordPress writes a few options and posts the first time that it shows a page. Tests should not have to expect those.
  firstView: `
    wp();
    ob_start();
    require ABSPATH . WPINC . '/template-loader.php';
    ob_end_clean();
  `,
};

/** Runs WordPress's installer on an empty site. */
export async function installWordPress(site: Site, multisite = false): Promise<void> {
  await site.php(installationSteps.site, { before: `define('WP_INSTALLING', true); define('WP_SITEURL', ${phpLiteral(site.url)});` });
  if (multisite) {
    const constants = networkConstants(site.url);
    await site.php(installationSteps.network, { args: constants, before: "define('WP_INSTALLING_NETWORK', true);" });
    site.configure(constants);
  }
  await site.php(installationSteps.firstView, { before: "define('WP_USE_THEMES', true);" });
}
