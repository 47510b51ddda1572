import { type Connection, quoteName } from '../../database/connection';

export interface Administrator {
  readonly login: string;
  /** A link that sets a password. Null for one who has kept theirs. */
  readonly resetLink: string | null;
}

/** An administrator who can log in after a restore. If none has a password, the first gets a reset link, as by mail. */
export function wayIn(connection: Connection, prefix: string, siteUrl: string): Administrator | null {
  const row = connection.select(
    `SELECT ID, user_login, user_pass FROM ${quoteName(`${prefix}users`)} JOIN ${quoteName(`${prefix}usermeta`)} ON ID = user_id
     WHERE meta_key = ${connection.quote(`${prefix}capabilities`)} AND meta_value LIKE '%"administrator";%'
     ORDER BY user_pass LIKE '*%', user_registered, ID LIMIT 1`,
  )[0];
  if (row === undefined) return null;
  const login = row.get('user_login') ?? '';
  if (!(row.get('user_pass') ?? '').startsWith('*')) return { login, resetLink: null };
  const key = get_password_reset_key(new WP_User(parseInt(row.get('id') ?? '0', 10)));
  if (typeof key !== 'string') return null;
  return { login, resetLink: `${siteUrl}/wp-login.php?action=rp&key=${key}&login=${rawurlencode(login)}` };
}
