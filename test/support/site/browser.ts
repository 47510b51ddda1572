import { chromium, type Page } from 'playwright-core';
import { findChromium } from '../../../scripts/system-packages.ts';
import { onCleanUp } from './clean-up.ts';
import type { Site } from './site.ts';

/** Serves the site and opens a page in Chromium, logged in as `user`. `page.goto()` takes paths. No other host resolves. */
export async function openBrowser(site: Site, { user = 'admin' } = {}): Promise<Page> {
  const { port } = await site.serve({ user: null, workers: 2 });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      `--host-resolver-rules=MAP ${new URL(site.url).hostname} 127.0.0.1:${port}, MAP * ~NOTFOUND`, '--no-proxy-server', '--disable-quic',
      // Without a graphics card, Chromium would emulate one.
      '--disable-gpu', '--disable-software-rasterizer', '--disable-gpu-rasterization',
    ],
  });
  onCleanUp(() => browser.close());
  const page = await browser.newPage({ baseURL: site.url, viewport: { width: 1280, height: 800 }, reducedMotion: 'reduce' });
  const cookies = await site.php(`
    $expires = time() + DAY_IN_SECONDS;
    $token = WP_Session_Tokens::get_instance(get_current_user_id())->create($expires);
    $cookie = fn($scheme) => rawurlencode(wp_generate_auth_cookie(get_current_user_id(), $expires, $scheme, $token));
    return [AUTH_COOKIE => $cookie('auth'), LOGGED_IN_COOKIE => $cookie('logged_in')];
  `, { user });
  await page.context().addCookies(Object.entries<string>(cookies).map(([name, value]) => ({ name, value, url: site.url })));
  return page;
}
