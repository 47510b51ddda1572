/** The key, or a WP_Error. */
declare function get_password_reset_key(user: WP_User): unknown;
