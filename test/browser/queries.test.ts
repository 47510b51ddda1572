import { expect, it } from 'vitest';
import { createSite } from '../support/site.ts';
import { openBrowser } from '../support/site/browser.ts';

const TAB = '/wp-admin/tools.php?page=vpdb&tab=queries';
const plugin = `<?php function rules_check() {
  global $wpdb;
  $wpdb->suppress_errors();
  $wpdb->query("SELECT '<img src=x onerror=alert(1)>' FROM \`<b>missing</b>\`");
}`;

it('switches the log on, shows a failing query as text with its backtrace, and clears it', async () => {
  const site = await createSite({ files: { 'wp-content/mu-plugins/rules.php': plugin } });
  const page = await openBrowser(site);
  const text = () => page.locator('.vpdb').innerText();
  await page.goto(TAB);
  expect(await text()).toContain('The query log is off');
  await page.getByLabel('Stop after').selectOption('1 hour');
  await page.getByRole('button', { name: 'Start logging' }).click();
  await page.getByText('on for 100% of requests').waitFor();

  await site.php('rules_check(); rules_check();');
  await page.getByRole('button', { name: 'Stop logging' }).click();
  await page.getByRole('link', { name: 'By component' }).click();
  await page.getByRole('link', { name: 'core', exact: true }).waitFor();
  expect(await page.locator('.vpdb-queries progress').count()).toBe(2);
  await page.getByRole('link', { name: 'Failing' }).click();
  await page.waitForURL(/view=failing/);
  expect(await page.locator('.vpdb-queries tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/<b>missing<\/b>[^]*mu-plugin:rules[^]*\t2\t/),
  ]);
  await page.locator('.vpdb-queries tbody a').first().click();
  await page.getByRole('heading', { name: 'Backtrace' }).waitFor();
  expect(await text()).toMatch(/<img src=x onerror=alert\(1\)>[^]*wpdb->query wp-content\/mu-plugins\/rules.php:4/);
  expect(await page.locator('.vpdb img, .vpdb b').count()).toBe(0);

  await page.getByRole('button', { name: 'Clear the log' }).click();
  await page.getByText('No query has been logged').waitFor();

  const admin = await site.serve();
  expect((await admin.post(TAB, { log: 'enable', sample: '100%', expires: '1h' })).status).toBe(403);
  await site.php("wp_insert_user(['user_login' => 'editor', 'user_pass' => 'password', 'role' => 'editor']);");
  expect((await (await admin.visitor().logIn('editor')).get(TAB)).status).toBe(403);
  expect((await site.cli('queries')).stdout).toContain('The query log is off');
});
