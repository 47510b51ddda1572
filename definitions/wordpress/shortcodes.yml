# yaml-language-server: $schema=../json-schema/shortcodes.json

shortcode-locations:
  post: [post_content]

shortcodes:
  gallery: &attachments
    id: post
    ids: post
    include: post
    exclude: post
  playlist: *attachments
  caption: &caption
    id: post
  wp_caption: *caption
