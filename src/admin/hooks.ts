import { Frame } from './page/frame';

/** For a request to wp-admin. Nothing else is loaded until a hook fires. */
export function addAdminHooks(): void {
  add_action('admin_menu', () => new Frame().addToMenu());
  add_action('network_admin_menu', () => new Frame().addToMenu());
}
