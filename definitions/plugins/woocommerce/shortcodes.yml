# yaml-language-server: $schema=../../json-schema/shortcodes.json

shortcodes:
  product: { id: post }
  product_page: { id: post }
  add_to_cart: { id: post }
  add_to_cart_url: { id: post }
  products: { ids: post }
  product_categories: { ids: term, parent: term }
