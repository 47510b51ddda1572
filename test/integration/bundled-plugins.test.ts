import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

// Empty plugins under the real slugs, with a few rows shaped as the real ones store them.
const slugs = ['woocommerce', 'advanced-custom-fields-pro', 'wordpress-seo', 'contact-form-7', 'elementor', 'akismet'];
const shopTables = [
  'wc_orders (id bigint PRIMARY KEY, status varchar(20), type varchar(20), customer_id bigint, parent_order_id bigint)',
  'wc_orders_meta (id bigint AUTO_INCREMENT PRIMARY KEY, order_id bigint, meta_key varchar(99), meta_value text)',
  'woocommerce_order_items (order_item_id bigint AUTO_INCREMENT PRIMARY KEY, order_item_name text, order_id bigint)',
  'woocommerce_order_itemmeta (meta_id bigint AUTO_INCREMENT PRIMARY KEY, order_item_id bigint, meta_key varchar(99), meta_value text)',
  'woocommerce_shipping_zone_methods (instance_id bigint AUTO_INCREMENT PRIMARY KEY, zone_id bigint, method_id varchar(99))',
  'woocommerce_sessions (session_key varchar(32) PRIMARY KEY, session_value text)',
  'actionscheduler_actions (action_id bigint AUTO_INCREMENT PRIMARY KEY, hook varchar(99))',
];

describe('the bundled definitions', () => {
  let site;
  let names;
  const commitsOf = (code) => site.commitsOf(() => site.php(code));
  /** The lines that a request adds, without escapes, and with PAGE, TERM, USER or VPID for each VPID. */
  const addedBy = async (code) => {
    const before = site.head();
    await site.php(code);
    return site.git('diff', '-U0', before, 'HEAD').replaceAll('\\', '').replace(/[0-9A-F]{32}/g, (vpid) => names[vpid] ?? 'VPID');
  };

  beforeAll(async () => {
    site = await createSite({ files: Object.fromEntries(slugs.map((slug) => [`wp-content/plugins/${slug}/${slug}.php`, '<?php'])) });
    site.sql(...shopTables.map((table) => `CREATE TABLE wp_${table}`));
    await site.php("update_option('active_plugins', $args);", { args: slugs.map((slug) => `${slug}/${slug}.php`) });
    const files = Object.values(site.files('wp-content/vpdb/'));
    const vpidOf = (text) => files.find((file) => file.includes(text)).slice(1, 33);
    names = { [vpidOf('"Sample Page"')]: 'PAGE', [vpidOf('slug = "uncategorized"')]: 'TERM', [vpidOf('user_login = ')]: 'USER' };
  });

  it('commit an order once, and nothing of carts, drafts, jobs and caches', async () => {
    expect(await commitsOf(`
      $wpdb->replace('wp_woocommerce_sessions', ['session_key' => 'a', 'session_value' => 'cart']);
      $wpdb->insert('wp_actionscheduler_actions', ['hook' => 'job']);
      $wpdb->insert('wp_wc_orders', ['id' => 50, 'status' => 'wc-checkout-draft', 'type' => 'shop_order', 'customer_id' => 1]);
      $wpdb->insert('wp_wc_orders_meta', ['order_id' => 50, 'meta_key' => '_payment_tokens', 'meta_value' => 'secret-card']);
      update_option('action_scheduler_lock_async-request-runner', time());
      update_user_meta(1, 'wc_last_active', time());
      update_post_meta(2, '_elementor_element_cache', 'html');
      update_option('akismet_spam_count', 1);
    `)).toEqual([]);
    const before = site.head();
    const added = await addedBy(`
      wp_insert_post(['import_id' => 50, 'post_type' => 'shop_order_placehold', 'post_title' => 'Order']);
      $wpdb->update('wp_wc_orders', ['status' => 'wc-processing'], ['id' => 50]);
      $wpdb->insert('wp_woocommerce_order_items', ['order_item_name' => 'Mug', 'order_id' => 50]);
      foreach (['_product_id', '_qty'] as $key) $wpdb->insert('wp_woocommerce_order_itemmeta', ['order_item_id' => 1, 'meta_key' => $key, 'meta_value' => 2]);
    `);
    expect(site.commits(before).map((commit) => commit.subject)).toEqual(['[VP] Created shop_order (wc-processing)']);
    for (const line of ['vp_id = "VPID"', 'vp_customer_id = "USER"', '_product_id#1 = "PAGE"', '_qty#1 = "2"']) expect(added).toContain(line);
  });

  it("keep a gateway's own settings out, whatever they are called", async () => {
    const added = await addedBy(`
      update_option('woocommerce_bank_settings', ['title' => 'Card', 'pin' => 'secret-pin', 'live' => ['x' => 'secret-nested']]);
      $wpdb->insert('wp_woocommerce_shipping_zone_methods', ['zone_id' => 0, 'method_id' => 'flat_rate']);
      update_option('woocommerce_flat_rate_1_settings', ['cost' => '5', 'class_cost_7' => '6']);
    `);
    for (const line of ['["title"] = "Card"', '[woocommerce_flat_rate_VPID_settings]', '["class_cost_7"] = "6"']) expect(added).toContain(line);
  });

  it("read an ACF value by its field's type, also after a field in PHP has gone", async () => {
    site.write('wp-content/plugins/advanced-custom-fields-pro/advanced-custom-fields-pro.php',
      "<?php function acf_get_local_field($key) { return $key === 'field_password' ? ['type' => 'password'] : null; }");
    const added = await addedBy(`
      foreach (['relationship' => ['2'], 'taxonomy' => 1, 'user' => 1, 'number' => 2, 'password' => 'secret-field'] as $type => $value) {
        if ($type !== 'password') wp_insert_post(['post_type' => 'acf-field', 'post_name' => "field_$type", 'post_content' => serialize(['type' => $type])]);
        update_post_meta(1, $type, $value);
        update_post_meta(1, "_$type", "field_$type");
      }
      update_option('options_boss', 1);
      update_option('_options_boss', 'field_clone_field_user');
    `);
    for (const line of ['relationship#1[0] = "PAGE"', 'taxonomy#1 = "TERM"', 'user#1 = "USER"', 'number#1 = "2"', 'option_value = "USER"']) {
      expect(added).toContain(`+${line}`);
    }
    site.write('wp-content/plugins/advanced-custom-fields-pro/advanced-custom-fields-pro.php', '<?php');
    expect(await commitsOf("update_post_meta(1, 'password', 'secret-changed');")).toEqual([]);
  });

  it('find the IDs of Yoast SEO, Contact Form 7 and Elementor', async () => {
    const added = await addedBy(`
      update_option('wpseo_taxonomy_meta', ['category' => [1 => ['wpseo_opengraph-image-id' => '2']]]);
      update_option('wpseo', ['tracking' => false, 'semrush_tokens' => ['access_token' => 'secret-semrush']]);
      update_option('wpcf7', ['version' => '6', 'recaptcha' => ['site' => 'secret-recaptcha']]);
      wp_update_post(['ID' => 1, 'post_content' => '[contact-form-7 id="2"] [contact-form-7 id="c9c9898"]']);
      update_post_meta(1, '_elementor_data', '[{"id":"2","settings":{"image":{"id":2,"url":""}}}]');
      update_comment_meta(1, 'akismet_as_submitted', ['user_ip' => 'secret-address']);
    `);
    expect(added).toContain('["category"][TERM]["wpseo_opengraph-image-id"] = "PAGE"');
    expect(added).toContain('[contact-form-7 id="PAGE"] [contact-form-7 id="c9c9898"]');
    expect(added).toContain('[{"id":"2","settings":{"image":{"id":PAGE,"url":""}}}]');
  });

  it('have let no secret in, and agree with the database', async () => {
    expect(site.allObjects()).not.toContain('secret-');
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
    expect(site.errorLog()).toBe('');
  });
});
