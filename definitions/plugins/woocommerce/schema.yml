# yaml-language-server: $schema=../../json-schema/schema.json

ignored-tables:
  # Credentials.
  - woocommerce_api_keys
  - woocommerce_payment_token*
  # Carts, logs and notices.
  - woocommerce_sessions
  - woocommerce_log
  - wc_reserved_stock
  - wc_rate_limits
  - wc_download_log
  - wc_admin_note*
  # Rebuilt from orders and products.
  - wc_order_stats
  - wc_order_*_lookup
  - wc_customer_lookup
  - wc_category_lookup
  - wc_product_attributes_lookup
  # A job that came back with an undo would run again.
  - actionscheduler_*

# An order's ID is that of a post: the order itself, or with HPOS a placeholder.
wc_order:
  table: wc_orders
  id: id
  references:
    id: post
    customer_id: user
    parent_order_id: post
  ignored-entities:
    - status: [wc-checkout-draft, auto-draft]

wc_order_meta:
  table: wc_orders_meta
  id: id
  parent-reference: order_id
  references:
    order_id: wc_order
  value-references:
    meta_key@meta_value:
      _refunded_by: user
  ignored-entities:
    - meta_key: [_edit_lock, _debug_log_source*]
  secrets:
    rows:
      - meta_key: [_payment_tokens, '*_secret', '*_token']

wc_order_address:
  table: wc_order_addresses
  id: id
  parent-reference: order_id
  references:
    order_id: wc_order

wc_order_operational_data:
  id: id
  parent-reference: order_id
  references:
    order_id: wc_order

wc_order_item:
  table: woocommerce_order_items
  id: order_item_id
  references:
    order_id: post

wc_order_itemmeta:
  table: woocommerce_order_itemmeta
  id: meta_id
  parent-reference: order_item_id
  references:
    order_item_id: wc_order_item
  value-references:
    meta_key@meta_value:
      _product_id: post
      _variation_id: post
      _refunded_item_id: wc_order_item
      instance_id: wc_shipping_method
      rate_id: wc_tax_rate
      _line_tax_data[*][/\d+/]: { entity: wc_tax_rate, keys: true }
      taxes["total"][/\d+/]: { entity: wc_tax_rate, keys: true }
      coupon_info[0]: post

wc_fulfillment:
  table: wc_order_fulfillments
  id: fulfillment_id
  references:
    entity_id: post

wc_fulfillment_meta:
  table: wc_order_fulfillment_meta
  id: meta_id
  parent-reference: fulfillment_id
  references:
    fulfillment_id: wc_fulfillment
  value-references:
    meta_key@meta_value:
      _items[*]["item_id"]: wc_order_item

wc_download_permission:
  table: woocommerce_downloadable_product_permissions
  id: permission_id
  references:
    product_id: post
    order_id: post
    user_id: user

wc_download_directory:
  table: wc_product_download_directories
  id: url_id
  identities: [url]

# Derived, but the shop sorts and filters by it, so it has to follow an undo.
wc_product_lookup:
  table: wc_product_meta_lookup
  id: product_id
  references:
    product_id: post

wc_attribute:
  table: woocommerce_attribute_taxonomies
  id: attribute_id
  identities: [attribute_name]

wc_tax_class:
  table: wc_tax_rate_classes
  id: tax_rate_class_id
  identities: [slug]

wc_tax_rate:
  table: woocommerce_tax_rates
  id: tax_rate_id

wc_tax_rate_location:
  table: woocommerce_tax_rate_locations
  id: location_id
  parent-reference: tax_rate_id
  references:
    tax_rate_id: wc_tax_rate

wc_shipping_zone:
  table: woocommerce_shipping_zones
  id: zone_id

wc_shipping_zone_location:
  table: woocommerce_shipping_zone_locations
  id: location_id
  parent-reference: zone_id
  references:
    zone_id: wc_shipping_zone

# Not kept in its zone's file: zone 0, the rest of the world, has no row.
wc_shipping_method:
  table: woocommerce_shipping_zone_methods
  id: instance_id
  references:
    zone_id: wc_shipping_zone

wc_webhook:
  table: wc_webhooks
  id: webhook_id
  references:
    user_id: user
  ignored-columns: [failure_count, pending_delivery]
  secrets:
    columns: [secret]

post:
  ignored-entities:
    - 'post_status: wc-checkout-draft'
    - 'post_type: scheduled-action'

postmeta:
  value-references:
    meta_key@meta_value:
      _product_image_gallery: post
      _upsell_ids: post
      _crosssell_ids: post
      _children: post
      _customer_user: user
      _refunded_by: user
      # Coupons.
      product_ids: post
      exclude_product_ids: post
      product_categories: term
      exclude_product_categories: term
      _used_by: user
  ignored-entities:
    - meta_key: [_coupon_held_*, _maybe_used_by_*, _debug_log_source*]
  secrets:
    rows:
      - meta_key: [_payment_tokens, _stripe_*_secret]

termmeta:
  value-references:
    meta_key@meta_value:
      thumbnail_id: post
  ignored-entities:
    - 'meta_key: product_count_*'

usermeta:
  ignored-entities:
    - meta_key:
        - wc_last_active
        - last_update
        - _woocommerce_persistent_cart_*
        - _woocommerce_load_saved_cart_after_login
        - _woocommerce_tracks_anon_id
        - wc_last_order*
        - wc_order_count*
        - wc_money_spent*

option:
  key-references:
    /^woocommerce_[a-z_]+_(\d+)_settings$/: wc_shipping_method
  value-references:
    option_name@option_value:
      woocommerce_*_page_id: post
      woocommerce_placeholder_image: post
      default_product_cat: term
  ignored-entities:
    - option_name:
        - action_scheduler_*
        - schema-ActionScheduler_*
        - as_has_wp_comment_logs
        - woocommerce_admin_notices
        - woocommerce_meta_box_errors
        - woocommerce_queue_flush_rewrite_rules
        - woocommerce_tracker_last_send
        - woocommerce_marketplace_suggestions
        - wc_remote_inbox_notifications_*
        - wc_pending_batch_processes
  secrets:
    rows:
      - option_name:
          - woocommerce_helper_data
          - woocommerce_share_key
          - woocommerce_*_api_key
          - woocommerce_*_secret*
          - woocommerce_*_token
          - jetpack_private_options
          - jetpack_secrets
          # Gateways that keep their keys outside the usual settings.
          - woocommerce-ppcp-settings
          - woocommerce-ppcp-data-common
          - wcpay_account_data
          - wc_square_*_tokens
          - mollie-payments-for-woocommerce_*_api_key
    paths:
      # Each gateway names its keys as it likes, so every setting counts as secret but those that WooCommerce itself has.
      option_name@option_value:
        - "woocommerce_*_settings[/(?!(?:enabled|title|description|instructions|testmode|enable_for_methods|enable_for_virtual\
          |cost|type|tax_status|class_costs|no_class_cost|class_cost_\\d+|requires|min_amount|ignore_discounts\
          |recipient|cc|bcc|subject(?:_\\w+)?|heading(?:_\\w+)?|preheader|additional_content|email_type)$).*/]"
