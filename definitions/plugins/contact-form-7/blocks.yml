# yaml-language-server: $schema=../../json-schema/blocks.json

blocks:
  contact-form-7/contact-form-selector: { id: post }
