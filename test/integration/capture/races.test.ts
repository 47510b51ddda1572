import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectHistoryToHold } from './oracle.ts';
import { bare, stockSite } from './stock-plugin.ts';

const someWrites = `
  mt_srand($args);
  $wpdb->suppress_errors();
  $inTransaction = mt_rand(0, 3) === 0;
  if ($inTransaction) $wpdb->query('BEGIN');
  $wpdb->insert('wp_items', ['note' => "made by $args", 'parent' => mt_rand(1, 40)]);
  $wpdb->insert('wp_itemmeta', ['item_id' => $wpdb->insert_id, 'meta_key' => 'seed', 'meta_value' => $args]);
  $wpdb->query('UPDATE wp_items SET qty = qty + 1 WHERE id % 7 = ' . mt_rand(0, 6) . ' ORDER BY id LIMIT 3');
  $wpdb->query("INSERT INTO wp_tallies VALUES ('n" . mt_rand(1, 5) . "', 1) ON DUPLICATE KEY UPDATE total = total + 1");
  $wpdb->delete('wp_items', ['id' => mt_rand(1, 80)]);
  if ($inTransaction) $wpdb->query(mt_rand(0, 1) ? 'COMMIT' : 'ROLLBACK');
`;

const oneMoreWrite = (site) => site.php('$wpdb->query("REPLACE INTO wp_tallies VALUES (\'last\', RAND() * 1e6)");', bare);

it('loses nothing to 16 racing writers', async () => {
  const site = await stockSite();
  await Promise.all(
    Array.from({ length: 16 }, async (_, writer) => {
      for (let round = 0; round < 5; round++) await site.php(someWrites, { ...bare, args: writer * 100 + round });
    }),
  );
  await oneMoreWrite(site);
  expectHistoryToHold(site);
  expect(site.commits().length).toBeGreaterThan(16);
  expect(site.errorLog()).toBe('');
  site.fsck();
});

it('loses nothing to 200 kills at random moments', { timeout: 900_000 }, async () => {
  const site = await stockSite();
  // A forked copy does the killing, at some fraction of the time that the writes and their commit take.
  const timed = `$started = hrtime(true); ${someWrites}
    register_shutdown_function(fn() => register_shutdown_function(fn() => register_shutdown_function(
        fn() => print(intdiv(hrtime(true) - $started, 1000)))));`;
  const duration = Number((await site.spawn(timed, { ...bare, args: 0 }).endInput().exited).stdout);
  const killedAfter = (microseconds) => `
    $victim = getmypid();
    if (pcntl_fork() === 0) {
        usleep(${microseconds});
        posix_kill($victim, SIGKILL);
        posix_kill(getmypid(), SIGKILL);
    }
    ${someWrites}
    register_shutdown_function(fn() => register_shutdown_function(fn() => register_shutdown_function(fn() => sleep(5))));`;
  const moments = fc.sample(fc.noBias(fc.integer({ min: 0, max: 1000 })), { numRuns: 200, seed: 3 });
  let interrupted = 0;
  for (const [index, moment] of moments.entries()) {
    const head = site.head();
    const { signal } = await site.spawn(killedAfter(Math.round((duration * moment) / 1000)), { ...bare, args: index }).endInput()
      .exited;
    expect(signal).toBe('SIGKILL');
    if (site.head() === head) interrupted++;
    if (index % 5 !== 4) continue;
    // The server notices a dead client only once its last statement has ended.
    while (site.sql('SELECT ID FROM information_schema.PROCESSLIST WHERE DB = DATABASE()').length > 1) await sleep(10);
    await oneMoreWrite(site);
    expectHistoryToHold(site, undefined, 'HEAD', `kill ${index}`);
  }
  expect(interrupted).toBeGreaterThan(40);
  expect(site.errorLog()).toBe('');
  site.fsck();
});
