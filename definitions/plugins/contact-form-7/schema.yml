# yaml-language-server: $schema=../../json-schema/schema.json

postmeta:
  ignored-entities:
    - meta_key: [_config_validation, _config_errors]

option:
  ignored-paths:
    option_name@option_value:
      - wpcf7["bulk_validate"]
  secrets:
    paths:
      option_name@option_value:
        - wpcf7[/recaptcha|turnstile|stripe|sendinblue|constant_contact/]
