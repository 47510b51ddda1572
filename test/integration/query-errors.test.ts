import { beforeAll, describe, expect, it } from 'vitest';
import { createSite, engines } from '../support/site.ts';

const listen = `
  $seen = [];
  $wpdb->suppress_errors();
  add_action('wpdb_query_error', function ($error, $query) use (&$seen) { $seen[] = [$error, $query]; }, 10, 2);
`;

describe.each(engines)('wpdb_query_error on %s', (engine) => {
  let site;
  beforeAll(async () => {
    site = await createSite({ engine });
  });

  it('fires once for each failed read or write, and for nothing else', async () => {
    const seen = await site.php(`${listen}
      $wpdb->get_results('SELECT * FROM missing');
      $wpdb->get_results('SELECT * FROM missing');
      $wpdb->query("UPDATE $wpdb->posts SET nothing = 1");
      $wpdb->query("UPDATE $wpdb->posts SET post_title = 'x' WHERE ID = 0");
      $wpdb->get_results("SELECT * FROM $wpdb->posts WHERE ID = 0");
      return $seen;
    `);
    expect(seen).toEqual([
      [expect.stringContaining('missing'), 'SELECT * FROM missing'],
      [expect.stringContaining('missing'), 'SELECT * FROM missing'],
      [expect.stringContaining('nothing'), 'UPDATE wp_posts SET nothing = 1'],
    ]);
  });

  it('does not repeat an old error for a query that a filter cancels', async () => {
    expect(
      await site.php(`${listen}
      $wpdb->query('SELECT * FROM missing');
      add_filter('query', fn($sql) => $sql === 'SELECT 1' ? '' : $sql);
      return [$wpdb->query('SELECT 1'), count($seen)];
    `),
    ).toEqual([false, 1]);
  });

  it('lets a listener fail and write, and leaves the caller its own state', async () => {
    let answer;
    const commits = await site.commitsOf(async () => {
      answer = await site.php(`${listen}
        $state = fn() => [$wpdb->last_error, $wpdb->last_query, $wpdb->last_result, $wpdb->insert_id, $wpdb->num_rows,
          $wpdb->rows_affected, $wpdb->dbh instanceof mysqli ? mysqli_errno($wpdb->dbh) : 0];
        $listener = function () use ($wpdb) {
          $wpdb->query('SELECT * FROM missing_too');
          add_option('last_failure', 'noted');
          $wpdb->get_results("SELECT * FROM $wpdb->posts");
        };
        // One line runs both, because SQLite's errors hold a backtrace.
        foreach (['alone', 'heard'] as $round) {
          if ($round === 'heard') add_action('wpdb_query_error', $listener);
          $rounds[$round] = [$wpdb->get_results('SELECT * FROM missing'), $state()];
        }
        return $rounds + ['calls' => count($seen)];
      `);
    });
    expect(answer.heard).toEqual(answer.alone);
    expect(answer.calls).toBe(2);
    expect(commits.flatMap((commit) => commit.actions)).toEqual(['option/create/last_failure']);
  });

  it("runs a listener inside the caller's transaction, and goes on after one that throws", async () => {
    expect(
      await site.php(`${listen}
      $title = "SELECT post_title FROM $wpdb->posts WHERE ID = 1";
      $wpdb->query('START TRANSACTION');
      $wpdb->query("UPDATE $wpdb->posts SET post_title = 'Locked' WHERE ID = 1");
      add_action('wpdb_query_error', function () use ($wpdb) {
        $wpdb->query("UPDATE $wpdb->posts SET post_title = CONCAT(post_title, '!') WHERE ID = 1");
        throw new Exception('listener');
      });
      foreach ([1, 2] as $attempt) try { $wpdb->query('SELECT * FROM missing'); } catch (Exception $error) {}
      $inside = $wpdb->get_var($title);
      $wpdb->query('ROLLBACK');
      return $inside;
    `),
    ).toBe(engine === 'sqlite' ? 'Hello world!!!' : 'Locked!!'); // SQLite's driver rolls back at any error.
  });

  it('names the same callers as WordPress alone, in $wpdb->queries and the error log', async () => {
    const observe = async () => {
      const logged = site.errorLog().length;
      const queries = await site.php(
        `
        function save_things() {
          global $wpdb;
          $wpdb->get_var('SELECT 1');
          $wpdb->update($wpdb->posts, ['menu_order' => 0], ['ID' => 1]);
          $wpdb->delete($wpdb->posts, ['ID' => 0]);
          $wpdb->insert($wpdb->posts, ['nothing' => 1]);
        }
        $wpdb->queries = [];
        add_action('saving', 'save_things');
        do_action('saving');
        return array_map(fn($query) => [$query[0], $query[2], count($query)], $wpdb->queries);
      `,
        { before: "define('SAVEQUERIES', true);" },
      );
      const lines = site
        .errorLog()
        .slice(logged)
        .match(/ for query INSERT .*/g);
      return JSON.stringify({ queries, lines }).replace(/request-\w+/g, '');
    };
    const tracked = await observe();
    site.configure({ VP_DISABLED: true });
    expect(tracked).toBe(await observe());
    expect(tracked).toMatch(/"lines":\[" for query INSERT .* made by .*do_action\('saving'\), .*save_things/);
  });
});
