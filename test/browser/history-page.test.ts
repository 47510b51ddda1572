import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { openBrowser } from '../support/site/browser.ts';
import { createSite } from '../support/site.ts';

const HISTORY = '/wp-admin/tools.php?page=vpdb';
const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 375, height: 720 };
const paragraph = (text) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`;

describe('the History page in a browser', () => {
  let site, page, postId;
  const scriptErrors = [];

  const edit = (fields, user = 'ann') => site.php('wp_update_post($args);', { user, args: { ID: postId, ...fields } });
  const row = (text) => page.locator('#the-list tr', { hasText: text }).first();
  const shown = (selector) => page.locator(selector).allInnerTexts();
  const post = () => site.sql(`SELECT post_title, post_content, post_excerpt FROM wp_posts WHERE ID = ${postId}`)[0];

  /** Clicks what leads to another page. */
  async function follow(locator) {
    await Promise.all([page.waitForEvent('load'), locator.click()]);
  }
  const press = (name) => follow(page.getByRole('button', { name, exact: true }).first());
  const open = (name) => follow(page.locator('.wrap').getByRole('link', { name, exact: true }).first());

  /** No page may scroll sideways. VPDB_SCREENSHOTS names a folder for a picture of each. */
  async function checkLayout(name) {
    const folder = process.env.VPDB_SCREENSHOTS;
    for (const size of [PHONE, DESKTOP]) {
      await page.setViewportSize(size);
      if (folder) {
        mkdirSync(folder, { recursive: true });
        await page.screenshot({ path: join(folder, `${name}-${size.width}.png`), fullPage: true });
      }
      await expect
        .poll(() => page.evaluate('document.documentElement.scrollWidth'), { message: name })
        .toBeLessThanOrEqual(size.width);
    }
    expect(scriptErrors).toEqual([]);
    site.log.checkNewEntries();
  }

  beforeAll(async () => {
    site = await createSite({ constants: { VP_ENVIRONMENT: 'live' } });
    await site.php(
      `
      wp_insert_user(['user_login' => 'ann', 'user_pass' => 'x', 'display_name' => 'Ann', 'role' => 'editor']);
      update_option('show_avatars', 0); // No other host resolves.
      $hints = ['welcomeGuide' => false, 'fullscreenMode' => false];
      update_user_meta(1, 'wp_persisted_preferences', ['core/edit-post' => $hints, '_modified' => gmdate('c')]);
    `,
      { user: 'admin' },
    );
    const content = ['We open at nine and close at five.', 'Bread is baked every morning.'].map(paragraph).join('\n\n');
    postId = await site.php('return wp_insert_post($args);', {
      user: 'ann',
      args: { post_title: 'Opening hours', post_status: 'publish', post_content: content },
    });
    page = await openBrowser(site);
    page.on('pageerror', (error) => page.url().includes('page=vpdb') && scriptErrors.push(error.message));
    page.setDefaultTimeout(40_000);
  });

  it('finds an edit from the block editor, shows its words, and undoes it', async () => {
    await page.context().clearCookies();
    await page.goto(`/wp-login.php?redirect_to=${encodeURIComponent(`/wp-admin/post.php?post=${postId}&action=edit`)}`);
    // The form moves the focus, and clears the password, shortly after it has loaded.
    await page.waitForFunction('document.activeElement.id === "user_login"');
    await page.fill('#user_login', 'admin');
    await page.fill('#user_pass', 'password');
    await page.click('#wp-submit');

    await page.locator('iframe[name="editor-canvas"], .wp-block-paragraph').first().waitFor();
    const canvas =
      (await page.locator('iframe[name="editor-canvas"]').count()) > 0 ? page.frameLocator('iframe[name="editor-canvas"]') : page;
    await canvas.getByText('We open at nine').click();
    await page.keyboard.press('End');
    for (let left = 'five.'.length; left > 0; left--) await page.keyboard.press('Backspace');
    await page.keyboard.type('midnight.');
    const saved = page.waitForResponse(
      (response) =>
        response.request().method() === 'POST' && new RegExp(`posts/${postId}(?!/)`).test(decodeURIComponent(response.url())),
    );
    await page.locator('.editor-post-publish-button').click();
    await (await saved).finished();
    await expect
      .poll(() => site.commits().map((commit) => commit.subject), { timeout: 30_000 })
      .toContain("[VP] Updated post 'Opening hours'");
    await page.goto(`/?p=${postId}`);
    expect(await page.innerText('body')).toContain('close at midnight.');

    await page.goto('/wp-admin/edit.php');
    await row('Opening hours').hover();
    await follow(row('Opening hours').getByRole('link', { name: 'History' }));
    expect(await shown('#the-list .row-title')).toEqual(["Updated post 'Opening hours'", "Published post 'Opening hours'"]);
    await open("Updated post 'Opening hours'");
    expect([await shown('table.diff del'), await shown('table.diff ins')].map((words) => words[0])).toEqual(['five', 'midnight']);
    await checkLayout('commit');
    await open('Raw diff');
    expect((await shown('.diff-addedline')).join()).toContain('post_modified = "');
    await checkLayout('raw');

    await open('Undo');
    expect((await shown('table.diff ins'))[0]).toBe('five');
    expect(post().post_content).toContain('midnight');
    await checkLayout('undo');
    await press('Undo 1 change');
    expect(await page.innerText('.notice-success')).toContain('Done');
    await page.goto(`/?p=${postId}`);
    expect(await page.innerText('body')).toContain('close at five.');
  });

  it('settles the conflicts of an undo side by side, by keyboard', async () => {
    await edit({ post_title: 'Summer opening hours', post_excerpt: 'Open on Sundays' });
    const first = site.head();
    await edit({ post_title: 'Winter opening hours', post_excerpt: 'Closed on Sundays' });
    await page.goto(`${HISTORY}&commit=${first}`);
    await open('Undo');
    expect(await page.getByRole('radiogroup').count()).toBe(2);
    expect(await shown('.diff-deletedline')).toEqual([
      expect.stringContaining('Winter opening hours'),
      expect.stringContaining('Closed'),
    ]);
    await checkLayout('conflict');

    await page.getByRole('radio').first().focus();
    for (const key of ['ArrowRight', 'Tab', 'Space', 'Tab']) await page.keyboard.press(key);
    await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
    await press('Undo 1 change');
    expect(post()).toMatchObject({ post_title: 'Opening hours', post_excerpt: 'Closed on Sundays' });
  });

  it('folds a run of similar changes, and undoes several at once', async () => {
    for (const name of ['Bo', 'Cy', 'Di']) {
      await site.php('wp_insert_comment($args);', {
        args: { comment_post_ID: postId, comment_author: name, comment_content: 'Thanks' },
      });
    }
    await site.php("update_option('blogname', 'The Corner Bakery');", { user: 'admin' });
    await page.goto(HISTORY);
    expect(await row('comment by Bo').isVisible()).toBe(false);
    await checkLayout('timeline');
    await page.getByRole('button', { name: '2 similar changes' }).press('Enter');
    for (const name of ['Bo', 'Di']) await row(`comment by ${name}`).getByRole('checkbox').check();
    await page.selectOption('#bulk-action-selector-top', 'undo');
    await follow(page.locator('#doaction'));
    await press('Undo 2 changes');
    expect(site.sql(`SELECT comment_author FROM wp_comments WHERE comment_post_ID = ${postId}`)).toEqual([
      { comment_author: 'Cy' },
    ]);
  });

  it('says what is in the way of an undo', async () => {
    await page.goto(HISTORY);
    await page.getByRole('searchbox', { name: 'Search history' }).fill('action:user/create');
    await press('Search history');
    await open("Created user 'ann'");
    await open('Undo');
    expect(await page.innerText('.notice-error')).toContain('Post "Opening hours" needs User');
    await checkLayout('refusal');
  });

  it('rolls back, but not past a change that the preview did not show', async () => {
    const created = site.commits().find((commit) => commit.subject.includes('Published post')).hash;
    await page.goto(`${HISTORY}&commit=${created}`);
    await checkLayout('created');
    await open('Roll back to here');
    await checkLayout('rollback');
    await site.php("update_option('blogdescription', 'Fresh every day');");
    await press('Roll back');
    expect(await page.innerText('.notice-warning')).toContain('changed since the preview');
    expect(post().post_excerpt).toBe('Closed on Sundays');
    await press('Roll back');
    expect(post().post_excerpt).toBe('');
  });

  it('shows the status, in Site Health too', async () => {
    site.sql('CREATE TABLE wp_loyalty_points (id int PRIMARY KEY)');
    site.write('wp-content/.versionpress/wordpress/schema.yml', 'coupon:\n  id: id\n  referenses: 1\n');
    await page.goto(HISTORY);
    expect((await shown('.vpdb-notice')).join()).toContain('schema.yml:3');
    await checkLayout('notice');
    await open('Status');
    expect(await page.innerText('#vpdb-tables')).toContain('wp_loyalty_points');
    await checkLayout('status');
    await page.goto('/wp-admin/site-health.php');
    await page.getByRole('button', { name: '1 table has no history' }).click();
    expect(await page.innerText('#health-check-accordion-block-vpdb_tables')).toContain('wp_loyalty_points');
    await checkLayout('health');
  });
});
