# yaml-language-server: $schema=../json-schema/schema.json

# Pending registrations hold activation keys; blog_versions is left over from before WordPress 5.3.
ignored-tables: [signups, registration_log, blog_versions, sitecategories]

post:
  table: posts
  id: ID
  references:
    post_author: user
    post_parent: post
  mn-references:
    term_relationships.term_taxonomy_id:
      entity: term_taxonomy
      query: '-taxonomy: link_category'
  content-columns: [post_content, post_excerpt]
  identities:
    # WordPress creates these on demand, so two copies of a site each make their own.
    - columns: [post_type, post_name]
      query: 'post_type: wp_global_styles'
    - columns: [post_type, post_name]
      query: 'post_type: wp_navigation post_name: navigation'
  ignored-entities:
    - 'post_type: revision'
    - 'post_type: customize_changeset'
    - 'post_type: oembed_cache'
    - 'post_status: auto-draft'
  ignored-columns:
    - comment_count: '@vp_fix_comments_count'
  secrets:
    columns: [post_password]
  clean-cache:
    - post: id

postmeta:
  id: meta_id
  parent-reference: post_id
  references:
    post_id: post
  value-references:
    meta_key@meta_value:
      _thumbnail_id: post
      _menu_item_object_id: '@\VersionPress\Database\VpidRepository::getMenuReference'
      _menu_item_menu_item_parent: post
      _wp_attachment_metadata["parent_image"]["attachment_id"]: post
      _wp_trash_meta_comments_status[/\d+/]: { entity: comment, keys: true }
  ignored-entities:
    - 'meta_key: _edit_lock'
    - 'meta_key: _edit_last'
    - 'meta_key: _pingme'
    - 'meta_key: _encloseme'
    - 'meta_key: _trackbackme'
    - 'meta_key: _oembed_*'
    - 'meta_key: _customize_restore_dismissed'
    - 'meta_key: _wp_sideloaded_file'
    - 'meta_key: _wp_suggested_privacy_policy_content'
  secrets:
    rows:
      # A personal data export, and the unguessable name of its download.
      - 'meta_key: _export_data_raw'
      - 'meta_key: _export_data_grouped'
      - 'meta_key: _export_file_*'
  clean-cache:
    - post: post_id

comment:
  table: comments
  id: comment_ID
  references:
    comment_post_ID: post
    comment_parent: comment
    user_id: user
  content-columns: [comment_content]
  ignored-entities:
    - 'comment_approved: spam'
  clean-cache:
    - comment: id
    - post: comment_post_ID

commentmeta:
  id: meta_id
  parent-reference: comment_id
  references:
    comment_id: comment
  clean-cache:
    - comment: comment_id

user:
  table: users
  id: ID
  network: true
  identities:
    - user_login
  secrets:
    columns: [user_pass, user_activation_key]
  clean-cache:
    - user: id

usermeta:
  id: umeta_id
  network: true
  parent-reference: user_id
  references:
    user_id: user
  prefixed-keys:
    - capabilities
    - user_level
    - media_library_mode
    # The other sites of a network: wp_2_capabilities.
    - '*_capabilities'
    - '*_user_level'
    - '*_media_library_mode'
  ignored-entities:
    - 'meta_key: nav_menu_recently_edited'
    - 'meta_key: wporg_favorites'
    - 'meta_key: *dashboard_quick_press_last_post_id'
    - 'meta_key: *persisted_preferences'
    - 'meta_key: *user-settings'
    - 'meta_key: *user-settings-time'
  secrets:
    rows:
      - 'meta_key: session_tokens'
      - 'meta_key: _application_passwords'
      - 'meta_key: _new_email'
      - 'meta_key: community-events-location'
  clean-cache:
    - user: user_id

term:
  table: terms
  id: term_id
  identities:
    - slug
  clean-cache:
    - term: id

termmeta:
  id: meta_id
  parent-reference: term_id
  references:
    term_id: term
  clean-cache:
    - term: term_id

term_taxonomy:
  id: term_taxonomy_id
  references:
    term_id: term
    parent: term
  mn-references:
    ~term_relationships.object_id: post
  identities:
    - [term_id, taxonomy]
  ignored-columns:
    - count: '@vp_fix_posts_count'
  clean-cache:
    - term: term_id

link:
  table: links
  id: link_id
  references:
    link_owner: user
  mn-references:
    term_relationships.term_taxonomy_id:
      entity: term_taxonomy
      owner-column: object_id
      query: 'taxonomy: link_category'
  clean-cache:
    - bookmark: id

option:
  table: options
  vpid: option_name
  prefixed-keys: [user_roles]
  value-references:
    option_name@option_value:
      page_on_front: post
      page_for_posts: post
      wp_page_for_privacy_policy: post
      site_icon: post
      site_logo: post
      sticky_posts[/\d+/]: post
      default_category: term
      default_email_category: term
      default_term_*: term
      nav_menu_options["auto_add"][/\d+/]: term
      featured-content["tag-id"]: term
      theme_mods_*["nav_menu_locations"][*]: term
      theme_mods_*["custom_logo"]: post
      theme_mods_*["custom_css_post_id"]: post
      theme_mods_*["header_image_data"]["attachment_id"]: post
      theme_mods_*["header_video"]: post
      theme_mods_twentyseventeen*[/panel_\d+/]: post
      theme_switch_menu_locations[*]: term
      widget_block[/\d+/]["content"]: <content>
      widget_text[/\d+/]["text"]: <content>
      widget_custom_html[/\d+/]["content"]: <content>
      widget_links[/\d+/]["category"]: term
      widget_nav_menu[/\d+/]["nav_menu"]: term
      widget_pages[/\d+/]["exclude"]: post
      widget_media_audio[/\d+/]["attachment_id"]: post
      widget_media_image[/\d+/]["attachment_id"]: post
      widget_media_video[/\d+/]["attachment_id"]: post
      widget_media_gallery[/\d+/]["ids"]: post
  ignored-columns: [option_id]
  ignored-entities:
    # Caches, and what WordPress derives from other data.
    - 'option_name: _transient_*'
    - 'option_name: _site_transient_*'
    - 'option_name: rewrite_rules'
    - 'option_name: category_children'
    # The term hierarchy of any other taxonomy. The value tells it from a setting such as max_children.
    - 'option_name: *_children option_value: a:0:{} option_value: a:*:{i:*;a:*:{i:0;i:*'
    - 'option_name: user_count'
    - 'option_name: post_count'
    - 'option_name: wp_calendar_block_has_published_posts'
    - 'option_name: fresh_site'
    - 'option_name: _wp_suggested_policy_text_has_changed'
    # Jobs and locks.
    - 'option_name: cron'
    - 'option_name: *.lock'
    # Many plugins bring Action Scheduler along.
    - 'option_name: action_scheduler_lock_*'
    - 'option_name: db_upgraded'
    - 'option_name: finished_updating_comment_type'
    - 'option_name: finished_splitting_shared_terms'
    - 'option_name: theme_switched'
    - 'option_name: theme_switched_via_customizer'
    - 'option_name: plugins_delete_result_*'
    # True of one server only.
    - 'option_name: siteurl'
    - 'option_name: home'
    - 'option_name: can_compress_scripts'
    - 'option_name: https_detection_errors'
    - 'option_name: https_migration_required'
    - 'option_name: recently_edited'
    - 'option_name: recently_activated'
    - 'option_name: admin_email_lifespan'
    - 'option_name: auto_core_update_notified'
    - 'option_name: auto_core_update_failed'
    - 'option_name: auto_plugin_theme_update_emails'
    - 'option_name: recovery_mode_email_last_sent'
    - 'option_name: *_paused_extensions'
    - 'option_name: wp_force_deactivated_plugins'
  secrets:
    rows:
      # wp_salt() stores these when wp-config.php lacks the constants.
      - option_name: &salts
          - secret_key
          - auth_key
          - auth_salt
          - secure_auth_key
          - secure_auth_salt
          - logged_in_key
          - logged_in_salt
          - nonce_key
          - nonce_salt
          - recovery_mode_auth_key
          - recovery_mode_auth_salt
      - 'option_name: recovery_keys'
      - 'option_name: adminhash'
      - 'option_name: delete_blog_hash'
      # An invitation to a site of a network, whose name holds the key.
      - 'option_name: new_user_* option_value: a:3:{s:7:"user_id";*'
      - 'option_name: mailserver_pass'
      - 'option_name: ftp_credentials'
      - 'option_name: connectors_*_api_key'
      - 'option_name: connectors_*_application_password'
      - 'option_name: wordpress_api_key'

# A site's number is part of its tables' names, so it is the same everywhere and gets no VPID.
blog:
  table: blogs
  vpid: blog_id
  network: true
  ignored-columns: [last_updated]
  clean-cache:
    - blog: id

blogmeta:
  id: meta_id
  network: true
  parent-reference: blog_id
  references:
    blog_id: blog
  ignored-entities:
    - 'meta_key: db_last_updated'
  clean-cache:
    - blog: blog_id

site:
  vpid: id
  network: true
  clean-cache:
    - network: id

sitemeta:
  id: meta_id
  network: true
  parent-reference: site_id
  references:
    site_id: site
  value-references:
    meta_key@meta_value:
      admin_user_id: user
  ignored-entities:
    - 'meta_key: _site_transient_*'
    - 'meta_key: *.lock'
    - 'meta_key: siteurl'
    - 'meta_key: blog_count'
    - 'meta_key: user_count'
    - 'meta_key: site_meta_supported'
    - 'meta_key: can_compress_scripts'
    - 'meta_key: recently_activated'
    - 'meta_key: auto_core_update_notified'
    - 'meta_key: auto_core_update_failed'
    - 'meta_key: wp_force_deactivated_plugins'
  secrets:
    rows:
      - meta_key: *salts
      - 'meta_key: network_admin_hash'
  clean-cache:
    - network: site_id
