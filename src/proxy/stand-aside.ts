import { logFault } from '../platform/errors';
import { readFile, writeFile } from '../platform/files';
import { maySeeHistory } from '../reports/access';
import { Alarm } from '../store/alarm';
import { Store } from '../store/store';

let pauseNotice: string | null = null;

/** Why this request goes untracked, if a parent drop-in is the cause. */
export function whyStandingAside(): string | null {
  return pauseNotice;
}

/** Leaves the site to a parent drop-in that vpdb cannot work with. */
export function standAside(reason: string): void {
  const notice = `History is paused, because vpdb cannot work with db-parent.php: ${reason}. That drop-in runs alone.`;
  pauseNotice = notice;
  for (const hook of ['admin_notices', 'network_admin_notices']) add_action(hook, () => show(notice));
  try {
    const store = Store.find() ?? Store.open();
    Alarm.notePause(store);
    if (readFile(store.workFile('paused')) === notice) return;
    writeFile(store.workFile('paused'), notice);
    logFault(notice);
  } catch {
    // Without a place to remember it, every request would log it. Administrators still see it.
  }
}

function show(notice: string): void {
  if (!maySeeHistory()) return;
  echo(`<div class="notice notice-warning"><p>${esc_html(notice)}</p></div>`);
}
