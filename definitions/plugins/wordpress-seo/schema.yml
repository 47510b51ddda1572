# yaml-language-server: $schema=../../json-schema/schema.json

# Yoast SEO rebuilds its index from posts, terms and their meta.
ignored-tables: [yoast_indexable*, yoast_primary_term, yoast_seo_links, yoast_migrations, yoast_expiring_store]

postmeta:
  value-references:
    meta_key@meta_value:
      _yoast_wpseo_primary_*: term
      _yoast_wpseo_*-image-id: post

usermeta:
  ignored-entities:
    - meta_key: ['*yoast_notifications', _yoast_wpseo_profile_updated, _yoast_wpseo_introductions, _yoast_alerts_dismissed]
  secrets:
    rows:
      - meta_key: [_yoast_wpseo_*_jwt, '*yoast_wpseo_*code_verifier*']

option:
  value-references:
    option_name@option_value:
      wpseo_titles[/(?:company|person)_logo_id|open_graph_frontpage_image_id|social-image-id-.*/]: post
      wpseo_titles[/\w+_(?:principles|policy|funding_info|report)_id/]: post
      wpseo_titles["company_or_person_user_id"]: user
      wpseo_titles[/(?:company|person)_logo_meta/]["id"]: post
      wpseo_social[/og_(?:default|frontpage)_image_id/]: post
      wpseo_llmstxt[/\w+_pages?/]: post
      wpseo_taxonomy_meta[*][/\d+/]: { entity: term, keys: true }
      wpseo_taxonomy_meta[*][*][/wpseo_(?:opengraph|twitter)-image-id/]: post
  ignored-entities:
    # It describes tables that are not tracked.
    - option_name: [yoast_migrations_*, wpseo_tracking_only, wpseo_sitemap_*cache_validator*]
  ignored-paths:
    option_name@option_value:
      - wpseo[/indexing_\w+|indexables_indexing_completed|last_known_\w+/]
  secrets:
    rows:
      - option_name: [wpseo_myyoast_*]
    paths:
      option_name@option_value:
        - wpseo[/\w+_tokens|index_now_key|myyoast-oauth/]
