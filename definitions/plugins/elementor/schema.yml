# yaml-language-server: $schema=../../json-schema/schema.json

ignored-tables: [e_events]

postmeta:
  value-references:
    meta_key@meta_value:
      # An element's own "id" is random text. A picture's has a "url" beside it.
      _elementor_data[**]["id"]: &picture { entity: post, when: { url: } }
      _elementor_page_settings[**]["id"]: *picture
      _elementor_data[**][/template_id|templateID/]: post
      _elementor_data[**]["value"]:
        - { entity: post, when: { $$type: image-attachment-id } }
        - { entity: post, when: { $$type: video-attachment-id } }
      _elementor_data[**][/editor|shortcode|html|tab_content/]: <content>
  ignored-entities:
    # Caches, some of which are written while a page renders.
    - meta_key:
        - _elementor_css
        - _elementor_element_cache
        - _elementor_page_assets
        - _elementor_controls_usage
        - _elementor_inline_svg
        - _elementor_screenshot*
        - _elementor_migrations_state_*

usermeta:
  secrets:
    rows:
      - 'meta_key: *elementor_connect_common_data'

option:
  value-references:
    option_name@option_value:
      elementor_active_kit: post
      elementor_previous_kit: post
  ignored-entities:
    - option_name:
        - elementor_log
        - elementor_controls_usage
        - elementor_remote_info_*
        - elementor_atomic_cache_validity*
        - _elementor_assets_data
        - _elementor_global_css
        - _elementor_design_system_sync_css_meta
        - e_editor_counter
        - _elementor_element_cache_unique_id
        - elementor-custom-breakpoints-files
  secrets:
    rows:
      - option_name:
          - elementor_connect_site_key
          - elementor_*_api_key
          - elementor_*_secret_key
          - elementor_*_access_token
          - elementor_pro_license_key
          - _elementor_pro_license_*
