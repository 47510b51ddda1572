# yaml-language-server: $schema=../../json-schema/schema.json

option:
  frequently-written:
    - 'option_name: akismet_spam_count'
  ignored-entities:
    - option_name: [akismet_available_servers, akismet_connectivity_time, akismet_ssl_disabled, akismet_alert_*]
  secrets:
    rows:
      - 'option_name: wordpress_api_key'

commentmeta:
  ignored-entities:
    # The state of a check that is still to be repeated.
    - meta_key: [akismet_error, akismet_rechecking, akismet_delayed_moderation_email, akismet_schedule_*]
  frequently-written:
    - 'meta_key: akismet_history'
  secrets:
    rows:
      # The request as it was sent, with the visitor's headers.
      - 'meta_key: akismet_as_submitted'
