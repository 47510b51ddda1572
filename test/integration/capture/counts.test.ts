import { beforeAll, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';

let site;
const journalsAfter = (sql) => site.php('$wpdb->query($args[0]); return count(glob("$args[1]/.vpdb/journal/*"));', { args: [sql, site.store] });

beforeAll(async () => {
  site = await createSite();
});

it('takes no note of a write to a computed count alone', async () => {
  expect(await journalsAfter('UPDATE wp_posts SET comment_count = 7 WHERE ID = 1')).toBe(0);
  expect(await journalsAfter('UPDATE wp_term_taxonomy SET `count` = `count` + 1')).toBe(0);
  expect(await journalsAfter('UPDATE wp_posts SET comment_count = 8, menu_order = 1 WHERE ID = 1')).toBe(1);
  expect(await site.cli('verify')).toMatchObject({ status: 0 });
});

it('still announces it', async () => {
  const counts = await site.php(`
    add_action('vp_entity_changed', function ($entity, $before, $after) use (&$counts) {
        $counts[] = $after['comment_count'];
    }, 10, 3);
    $wpdb->update($wpdb->posts, ['comment_count' => 9], ['ID' => 1]);
    return $counts;
  `);
  expect(counts).toEqual(['9']);
});

it('records it where the count decides whether the row is ignored', async () => {
  site.write('wp-content/.versionpress/schema.yml', "post:\n  ignored-entities: ['comment_count: 13']\n");
  await site.cli('verify', '--fix');
  const [commit] = await site.commitsOf(() => journalsAfter('UPDATE wp_posts SET comment_count = 13 WHERE ID = 2'));
  expect(commit.files).toContainEqual(expect.stringContaining('/posts/'));
  expect(await site.cli('verify')).toMatchObject({ status: 0 });
});

it('records the column that the server changes along with it', async () => {
  await journalsAfter("ALTER TABLE wp_term_taxonomy ADD touched timestamp DEFAULT '2020-01-01' ON UPDATE CURRENT_TIMESTAMP");
  const commits = await site.commitsOf(() => journalsAfter('UPDATE wp_term_taxonomy SET `count` = 40 WHERE term_taxonomy_id = 1'));
  expect(commits).toHaveLength(1);
  expect(await site.cli('verify')).toMatchObject({ status: 0 });
});
