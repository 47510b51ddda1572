import { type Origin, OWN_ORIGIN } from '../history/work';
import { switchSetting } from '../platform/settings';

export function isCron(): boolean {
  return switchSetting('DOING_CRON', false);
}

/** Null until WordPress has identified someone. Asking it to would run plugins' code before its time. */
export function loggedInOrigin(): Origin | null {
  const user = GLOBALS.get('current_user');
  if (!(user instanceof WP_User) || user.ID === 0) return null;
  const name = `${user.display_name}`;
  return { name: name === '' ? user.user_login : name, email: `${user.user_email}`, isVisitor: false };
}

export function anonymousOrigin(): Origin {
  if (isCron()) return { name: 'Cron', email: OWN_ORIGIN.email, isVisitor: true };
  const isCommand = PHP_SAPI === 'cli';
  return { name: isCommand ? 'Command line' : 'Visitor', email: OWN_ORIGIN.email, isVisitor: !isCommand };
}
