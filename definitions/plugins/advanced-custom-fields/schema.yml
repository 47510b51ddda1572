# yaml-language-server: $schema=../../json-schema/schema.json

# Only a field's type says whether its value is an ID, or a password.
postmeta: &fields
  value-references:
    meta_key@meta_value:
      '*': '@vpdb_acf_field_target'
      '*["value"]': { entity: post, when: { type: media_library } }
  ignored-entities:
    - 'meta_key: _acf_changed'
termmeta: *fields
usermeta: *fields
commentmeta: *fields

post:
  value-references:
    post_type@post_content:
      acf-field-group["location"][*][*]["value"]:
        - { entity: post, when: { param: post } }
        - { entity: post, when: { param: page } }
        - { entity: post, when: { param: page_parent } }

option:
  value-references:
    option_name@option_value:
      options_*: '@vpdb_acf_field_target'
  ignored-entities:
    - option_name: [acf_escaped_html_log, acf_site_health, acf_pro_license_status]
  secrets:
    rows:
      - 'option_name: acf_pro_license'
