# yaml-language-server: $schema=../json-schema/blocks.json

blocks:
  '*':
    style.background.backgroundImage.id: post
    metadata.noteId: comment

  core/audio: { id: post }
  core/cover: { id: post }
  core/file: { id: post }
  core/gallery: { ids: post }
  core/image: { id: post }
  core/media-text: { mediaId: post }
  core/playlist-track: { id: post }
  core/video:
    id: post
    tracks.*.id: post

  core/block:
    ref: post
    # Pattern overrides, under the name of the block that they fill.
    content.*.id: post
  core/navigation:
    ref: post
    navigationMenuId: post
  core/navigation-link: &menu-item
    id:
      - { entity: post, when: { kind: post-type } }
      - { entity: term, when: { kind: taxonomy } }
      # Links saved before "kind" existed.
      - { entity: post, when: { type: post } }
      - { entity: post, when: { type: page } }
      - { entity: term, when: { type: category } }
      - { entity: term, when: { type: tag } }
  core/navigation-submenu: *menu-item
  core/page-list: { parentPageID: post }
  core/page-list-item: { id: post }

  core/avatar: { userId: user }
  core/post-comment: { commentId: comment }
  core/latest-posts:
    categories: term
    categories.*.id: term
    selectedAuthor: user
  core/query:
    query.author: user
    query.exclude: post
    query.parents: post
    query.categoryIds: term
    query.tagIds: term
    query.taxQuery.*: term
    query.taxQuery[/include|exclude/][*]: term
  core/terms-query:
    termQuery.include: term

markup:
  - { attribute: class, prefix: wp-image-, entity: post }
  - { element: img, attribute: data-id, entity: post }
  - { element: a, attribute: rel, prefix: wp-att-, entity: post }
  - { element: a, attribute: data-id, when: { data-type: post }, entity: post }
  - { element: a, attribute: data-id, when: { data-type: page }, entity: post }
  - { element: a, attribute: data-id, when: { data-type: attachment }, entity: post }
  - { element: a, attribute: data-id, when: { data-type: category }, entity: term }
  - { element: a, attribute: data-id, when: { data-type: post_tag }, entity: term }
  - { element: mark, attribute: data-id, when: { class: wp-note }, entity: comment }
  - { element: span, attribute: class, prefix: user-, when: { class: wp-note-mention }, entity: user }

url-parameters:
  p: post
  page_id: post
  attachment_id: post
  cat: term
  author: user
