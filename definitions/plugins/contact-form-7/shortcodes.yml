# yaml-language-server: $schema=../../json-schema/shortcodes.json

# Newer forms are named by a hash, which is the same everywhere.
shortcodes:
  contact-form-7: { id: post }
