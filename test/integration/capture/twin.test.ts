import { expect, it } from 'vitest';
import { expectHistoryToHold, isTracked, readTables, tablesOf } from './oracle.ts';
import { randomRequests, routines } from './random-statements.ts';
import { bare, stockSite } from './stock-plugin.ts';

const statements = Number(process.env.VPDB_STATEMENTS ?? 2000);
const longestRequest = Number(process.env.VPDB_STEPS ?? 15);
const seed = Number(process.env.VPDB_SEED ?? 1);

const request = `
  $start = ${readTables};
  $wpdb->suppress_errors();
  add_filter('query', fn($sql) => preg_replace('~id = 0 /\\* rewrite to (\\d+) \\*/~', 'id = $1', $sql), 99);
  $events = [];
  if ($args['listens']) add_action('vp_entity_changed', function (...$event) use (&$events, $wpdb) {
      $events[] = $event;
      $wpdb->query('INSERT INTO wp_comments (comment_content, comment_approved) VALUES (1, "spam")');
  }, 10, 3);
  $answers = [];
  foreach ($args['steps'] as $index => $step) {
      $count = $wpdb->num_queries;
      $result = is_string($step)
          ? $wpdb->query(str_replace(['{db}', '{invalid}'], [DB_NAME, "\\xff"], $step))
          : $wpdb->{array_shift($step)}(...$step);
      $answer = [$result, $wpdb->insert_id, $wpdb->rows_affected, $wpdb->last_error, $wpdb->last_query, $wpdb->last_result, $wpdb->num_queries - $count];
      if ($index % 3 !== 1 && $args['asksCounters']) $answer[] = $wpdb->get_row('SELECT LAST_INSERT_ID(), ROW_COUNT()');
      $answers[] = str_replace(DB_NAME, 'db', json_encode($answer, JSON_INVALID_UTF8_SUBSTITUTE));
  }
  if ($args['listens']) array_map([$wpdb, 'query'], ['COMMIT', 'UNLOCK TABLES']);
  return compact('start', 'answers', 'events');
`;

const eventTables = { item: 'items', itemmeta: 'itemmeta', item_tags: 'item_tags', tally: 'tallies', option: 'options' };

/** Each event must start from the row as it then is, and together they must lead to the tables as they are now. */
function expectEventsToLead(start, events, end, context) {
  for (const [entity, table] of Object.entries(eventTables)) {
    const tracked = (rows) =>
      rows.filter((row) => row !== null && isTracked[table](row)).map((row) => JSON.stringify({ ...row, option_id: undefined }));
    const rows = tracked(start[table]);
    for (const [, before, after] of events.filter((event) => event[0] === entity)) {
      expect(before, context).not.toEqual(after);
      for (const row of tracked([before])) {
        expect(rows, context).toContain(row);
        rows.splice(rows.indexOf(row), 1);
      }
      rows.push(...tracked([after]));
    }
    expect(rows.sort(), context).toEqual(tracked(end[table]).sort());
  }
}

it(
  `answers ${statements} random statements as plain wpdb does, and records what they leave`,
  { timeout: statements * 450 },
  async () => {
    const [site, twin] = await Promise.all([stockSite(), stockSite({ dropIn: false })]);
    for (const each of [site, twin]) each.sql(...routines);
    let previous = null;
    for (const [index, steps] of [...randomRequests(statements, longestRequest, seed), []].entries()) {
      const head = site.head();
      const listens = index % 3 === 0;
      // Under LOCK TABLES, a listener's snapshot has only the site's connection to use.
      const args = { steps, listens, asksCounters: !(listens && JSON.stringify(steps).includes('"LOCK ')) };
      const [tracked, plain] = await Promise.all([site, twin].map((each) => each.php(request, { ...bare, args })));
      // A request that ends with both a table lock and a transaction leaves its commit to the next.
      if (/"LOCK /.test(JSON.stringify(steps)) && /autocommit = 0|CHAIN/.test(JSON.stringify(steps))) await site.php('');
      if (previous !== null) {
        expectHistoryToHold(site, tracked.start, head, previous.context);
        expect({ ...tracked.start, ids: [] }, previous.context).toEqual(plain.start);
        if (previous.listens) expectEventsToLead(previous.start, previous.events, tracked.start, previous.context);
      }
      previous = { ...tracked, listens, context: `request ${index}: ${JSON.stringify(args, null, 1)}` };
      expect(tracked.answers, previous.context).toEqual(plain.answers);
    }
    expect(tablesOf(site).items.length).toBeGreaterThan(3);
    expect(site.commits().length).toBeGreaterThan(statements / longestRequest);
    expect(site.errorLog()).toBe('');
    site.fsck();
  },
);
