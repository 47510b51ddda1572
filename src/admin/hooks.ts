import { withHistoryLink } from './history-links';
import { Frame } from './page/frame';
import { printNotices } from './status/notices';

export const PER_PAGE_OPTION = 'vpdb_commits_per_page';

/** For a request to wp-admin. Nothing else is loaded until a hook fires. */
export function addAdminHooks(): void {
  for (const hook of ['admin_menu', 'network_admin_menu']) add_action(hook, () => new Frame().addToMenu());
  for (const hook of ['admin_notices', 'network_admin_notices']) add_action(hook, () => printNotices());
  for (const hook of ['post_row_actions', 'page_row_actions', 'media_row_actions', 'user_row_actions', 'ms_user_row_actions']) {
    add_filter(hook, (actions: unknown, row: unknown = null) => withHistoryLink(actions, row), 10, 2);
  }
  add_filter(`set_screen_option_${PER_PAGE_OPTION}`, (_: unknown, _option: unknown, value: unknown) => pageSize(value), 10, 3);
}

function pageSize(value: unknown): number | false {
  return typeof value === 'string' && /^[1-9]\d{0,2}$/.test(value) ? parseInt(value, 10) : false;
}
