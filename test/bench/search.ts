// Times the History page and its search at 100,000 commits against wp-admin's Posts list: npx tsx test/bench/search.ts
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { importCommits, vpMessage } from '../support/generated-history.ts';
import { createSite } from '../support/site.ts';
import { cleanUp } from '../support/site/clean-up.ts';
import startTestRun from '../support/site/test-run.ts';

const COMMITS = 100_000;
const ROUNDS = 7;

const vpid = (number: number) => createHash('md5').update(String(number)).digest('hex').toUpperCase();

function generated(index: number) {
  const post = index % 5000;
  const title = `Příliš long story number ${post}`;
  const tags = [`VP-Post-Title: ${title}`, 'VP-Post-Type: post'];
  const meta = [`postmeta/update/${vpid(-index)}`, `VP-Post-Id: ${vpid(post)}`, 'VP-PostMeta-Key: price', ...tags];
  return {
    author: `Editor ${index % 20} <editor${index % 20}@example.com>`,
    date: new Date(Date.parse('2030-01-01') + index * 300_000).toISOString(),
    message: index % 4 === 3
      ? vpMessage(`Updated option 'setting_${post}'`, [`option/update/setting_${post}`])
      : vpMessage(`Updated post '${title}'`, [`post/update/${vpid(post)}`, ...tags], ...(index % 4 === 0 ? [meta] : [])),
  };
}

const queries = [
  '', 'story', '"number 4242"', 'PŘÍLIŠ', 'author:editor*', 'entity:post action:update', `vpid:${vpid(42)}`, 'date:2030-03..2030-06',
  'updated author:editor* post-type:post -entity:postmeta',
];

const endRun = await startTestRun();
try {
  // Processor time, which other work on the machine distorts less than the clock.
  const timer = `<?php
    $vpdb_cpu = fn() => ($u = getrusage())['ru_utime.tv_sec'] * 1e3 + $u['ru_utime.tv_usec'] / 1e3 + $u['ru_stime.tv_sec'] * 1e3 + $u['ru_stime.tv_usec'] / 1e3;
    $vpdb_begun = $vpdb_cpu();
    register_shutdown_function(fn() => file_put_contents(__DIR__ . '/cpu', $vpdb_cpu() - $vpdb_begun));`;
  const phpIni = { 'opcache.file_cache_only': 0, 'opcache.blacklist_filename': '', 'opcache.file_update_protection': 0 };
  const site = await createSite({ files: { 'timer.php': timer }, phpIni });
  Object.assign(phpIni, { auto_prepend_file: site.path('timer.php') });
  const spent = () => Math.round(Number(readFileSync(site.path('cpu'), 'utf8')));
  await site.php("for ($n = 0; $n < 20; $n++) wp_insert_post(['post_title' => \"Post $n\", 'post_status' => 'publish']);");
  importCommits(site.store, 'refs/heads/main', site.head(), Array.from({ length: COMMITS }, (_, index) => generated(index)));
  site.git('update-ref', 'refs/vpdb/applied', 'main');
  await site.cli('log');
  console.log(`${String(spent()).padStart(6)} ms  making the index`);

  const admin = await site.serve();
  const pages = new Map([['Posts list', '/wp-admin/edit.php']]);
  for (const query of queries) pages.set(query || 'first page', `/wp-admin/tools.php?page=vpdb&s=${encodeURIComponent(query)}`);
  for (const [name, target] of pages) {
    const times = [];
    let items = '';
    for (let round = 0; round < ROUNDS; round++) {
      const { status, text } = await admin.get(target);
      if (status !== 200) throw new Error(`${target} answered with ${status}`);
      items = /class="displaying-num">([^<]*)/.exec(text)?.[1] ?? 'nothing';
      times.push(spent());
    }
    console.log(`${String(times.sort((a, b) => a - b)[ROUNDS >> 1]).padStart(6)} ms  ${name} (${items})`);
  }
} finally {
  await cleanUp();
  await endRun();
}
