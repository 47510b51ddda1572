import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';

const HISTORY = 'wp-admin/tools.php?page=vpdb';
const HOSTILE = `"'><xss onclick=alert(1)>%s &amp; \\`;

/** Our part of a page. */
const ownPart = ({ text }) => text.slice(text.indexOf('<div class="wrap vpdb">'), text.indexOf('<div id="wpfooter"'));
const textOf = (html) =>
  html
    .replace(/<\/?(?:ins|del)>/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ')
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replaceAll('&quot;', '"')
    .replaceAll('&#039;', "'")
    .replaceAll('&amp;', '&');

describe.each(['newest', 'oldest'])('the History page on the %s WordPress', (wordpress) => {
  let site, admin;
  const open = async (query) => ownPart(await admin.get(HISTORY + query));
  const commitOf = async (code, options = {}) => {
    await site.php(code, options);
    return open(`&commit=${site.head()}`);
  };

  beforeAll(async () => {
    site = await createSite({ wordpress, constants: { VP_ENVIRONMENT: HOSTILE } });
    admin = await site.serve();
  });

  it('keeps hostile titles, names, keys and searches as text', async () => {
    const write = async (suffix) => {
      await site.php(
        `
        $wpdb->update($wpdb->posts, ['post_title' => $args, 'post_content' => "a $args\\nb", 'post_type' => '<xss>'], ['ID' => 1]);
        update_post_meta(2, wp_slash(substr($args, 0, -1)), wp_slash([substr($args, 0, -1) => $args]));
        update_option(substr($args, 0, -1), $args);
      `,
        { user: 'admin', args: HOSTILE + suffix },
      );
      return site.head();
    };
    await site.php("$wpdb->update($wpdb->users, ['display_name' => $args], ['ID' => 1]);", { args: HOSTILE });
    const [first, second] = [await write('1'), await write('2')];
    for (const query of [
      '',
      `&s=${encodeURIComponent(`date:"${HOSTILE.slice(1)}"`)}`,
      `&commit=${encodeURIComponent(HOSTILE)}`,
      '&tab=status',
      `&commit=${first}`,
      `&commit=${second}`,
      `&commit=${second}&raw=1`,
      `&action=undo&commits[]=${first}`,
      `&action=undo&commits[]=${second}&choices[<xss>]=<xss>`,
      `&action=rollback&commit=${first}`,
    ]) {
      const html = await open(query);
      expect(html, query).not.toContain('<xss');
      expect(textOf(html), query).toContain('<xss onclick=alert(1)>%s &amp;');
    }
  });

  it("lists commits with avatars, in the site's time zone, at the length that the user chose", async () => {
    await site.php("update_option('timezone_string', 'Asia/Kathmandu'); update_option('time_format', 'H:i P');", {
      user: 'admin',
    });
    const nonce = /name="screenoptionnonce" value="(\w+)"/.exec((await admin.get(HISTORY)).text)[1];
    const choice = { 'wp_screen_options[option]': 'vpdb_commits_per_page', 'wp_screen_options[value]': '2' };
    await admin.post(HISTORY, { ...choice, screenoptionnonce: nonce });
    const html = await open('');
    expect(html.match(/class="row-title"/g)).toHaveLength(2);
    expect(html).toMatch(/class='avatar .*\d\d:\d\d \+05:45<\/time>/s);
  });

  it('answers odd addresses with a page', async () => {
    expect(await open('&commit=0000000')).toContain('There is no commit 0000000');
    expect(await open('&action=undo')).toContain('Select the changes');
    expect(await open('&entity=post&id=99999')).toContain('History holds nothing');
    expect(await open('&s[]=x&commit[]=y&tab[]=z&paged=-1')).toContain('row-title');
    const lastPage = Number(/paged=(\d+)/.exec((await admin.get(`${HISTORY}&paged=999`)).headers.location)[1]);
    expect(await open(`&paged=${lastPage}`)).toContain('Started tracking the site');
  });

  it('reads references as titles with links, and addresses as they are here', async () => {
    const html = await commitOf(
      `
      $parent = wp_insert_post(['post_type' => 'page', 'post_title' => 'About us', 'post_status' => 'publish']);
      $text = '<a href="' . home_url("/?page_id=$parent") . '">More</a>';
      wp_insert_post(['post_title' => 'News', 'post_parent' => $parent, 'post_content' => $text, 'post_status' => 'publish', 'tags_input' => ['Bread']]);
    `,
      { user: 'admin' },
    );
    expect(html).toMatch(/Parent.*?<a href="[^"]*post.php\?post=\d+&amp;action=edit">About us<\/a>/s);
    expect(html).toMatch(/Terms.*?<a href="[^"]*term.php[^"]*">Bread<\/a>/s);
    expect(textOf(html)).toMatch(/http:\/\/site.test\/\?page_id=‹About us #\d+›/);
    expect(textOf(html)).not.toMatch(/[0-9A-F]{32}/);
  });

  it('compares serialized values by path', async () => {
    await site.php("update_option('shop', ['same' => 'untouched', 'sizes' => [10, 20], 'on' => 1, 'gone' => ['a' => true]]);");
    const text = textOf(await commitOf("update_option('shop', ['same' => 'untouched', 'on' => '1', 'sizes' => [10, 25]]);"));
    for (const part of [
      '["sizes"][1] Deleted: 20 Added: 25',
      '["on"] Deleted: 1 Added: "1"',
      '["gone"]["a"] Deleted: true',
      'Order of',
    ]) {
      expect(text).toContain(part);
    }
    expect(text).not.toContain('untouched');
  });

  it('shows changes that only bytes tell apart, and bounds what is binary or huge', async () => {
    const change = async (before, after) => {
      await site.php(`update_option('sample', ${before}, false);`);
      const html = await commitOf(`update_option('sample', ${after}, false);`);
      expect(html.length).toBeLessThan(300_000);
      return textOf(html);
    };
    expect(await change('"one\\ntwo"', '"one\\r\\ntwo"')).toContain('Added: one\\r');
    expect(await change('"a"', 'str_repeat("\\0\\1", 600)')).toContain('Binary data, 1.2 KB');
    const long = (word) => `str_repeat('é x ', 100000) . '${word}' . str_repeat(' y', 100000)`;
    expect(await change(long('needle'), long('thread'))).toMatch(/needle.*thread.*Shortened/);
    expect(await change('implode("\\n", range(1, 60000))', 'implode("\\n", range(70001, 130000))')).toContain('Shortened');
    expect(await change('"a"', 'str_repeat("x", 3000000)')).toContain('too large to compare here');
  });

  it('pages the files of a big commit', async () => {
    const first = site.commits().find((commit) => commit.parents.length === 0).hash;
    const html = await open(`&commit=${first}&raw=1&paged=2`);
    expect([...html.matchAll(/<h3><code>(.*?)</g)].map((match) => match[1])).toEqual(site.paths('', first).slice(20, 40));
    expect(html).toContain('raw=1&amp;paged=3');
  });

  it('tells of a fault, a recovery and an unfinished snapshot', async () => {
    const note = (name, value) => site.sql(`REPLACE INTO wp_vpdb_state VALUES ('${name}', '${encodeURIComponent(value)}')`);
    const notices = async () => (await admin.get('wp-admin/tools.php')).text.match(/vpdb-notice.*?<\/div>/gs)?.join() ?? '';
    expect(await notices()).toBe('');
    note('fault', 'The <disk> is full');
    note('recovery', `${Math.floor(Date.now() / 1000) - 5} Fell back to abc`);
    const shown = await notices();
    expect(shown).toMatch(/The &lt;disk&gt; is full.*Fell back to abc/s);
    await admin.post(`${HISTORY}&tab=status`, { _wpnonce: /name="_wpnonce" value="(\w+)"/.exec(shown)[1] });
    expect(await notices()).not.toContain('Fell back');
    expect(await open('&tab=status')).toContain('Fell back to abc');
    note('stage', site.head());
    note('progress', '1200');
    expect(await notices()).toContain('1,200 files are done');
  });
});
