// Where wp-admin edits a row.

const SETTINGS_PAGES: ReadonlyMap<string, string> = new Map([
  ['options-general.php', 'blogname blogdescription siteurl home admin_email users_can_register default_role WPLANG'],
  ['options-general.php#timezone_string', 'timezone_string gmt_offset date_format time_format start_of_week'],
  ['options-reading.php', 'show_on_front page_on_front page_for_posts posts_per_page posts_per_rss blog_public'],
  ['options-permalink.php', 'permalink_structure category_base tag_base'],
  ['plugins.php', 'active_plugins'],
  ['themes.php', 'template stylesheet'],
]);

/** `key` is the row's ID or natural key. Null if there is no such screen, or none for this user. */
export function editUrl(entity: string, key: string, siteId: number): string | null {
  const isElsewhere = is_multisite() && siteId !== get_current_blog_id() && entity !== 'user';
  if (isElsewhere && get_site(siteId) === null) return null;
  if (isElsewhere) switch_to_blog(siteId);
  try {
    const url = entity === 'option' ? settingsUrl(key) : rowUrl(entity, parseInt(key, 10));
    return url === '' ? null : url;
  } finally {
    if (isElsewhere) restore_current_blog();
  }
}

function rowUrl(entity: string, id: number): string | null {
  switch (entity) {
    case 'post':
      return get_post_status(id) === 'trash' ? null : get_edit_post_link(id, 'raw');
    case 'user':
      return get_edit_user_link(id);
    case 'comment':
      return admin_url(`comment.php?action=editcomment&c=${id}`);
    case 'term':
      return get_edit_term_link(id);
    case 'term_taxonomy': {
      const term = get_term_by('term_taxonomy_id', id);
      return term instanceof WP_Term ? get_edit_term_link(term.term_id) : null;
    }
    case 'blog':
      return network_admin_url(`site-info.php?id=${id}`);
    default:
      return null;
  }
}

function settingsUrl(option: string): string | null {
  for (const [page, options] of SETTINGS_PAGES) {
    if (options.split(' ').includes(option)) return admin_url(page);
  }
  return null;
}
