import { beforeAll, describe, expect, it } from 'vitest';
import { createSite, engines } from '../../support/site.ts';

describe.each(engines)('the REST API on %s', (engine) => {
  let site, admin;
  const hashes = [];
  const get = (route) => admin.rest('GET', `/vpdb/v1${route}`);
  const post = (route, data) => admin.rest('POST', `/vpdb/v1${route}`, data);
  const blogName = () => site.sql("SELECT option_value FROM wp_options WHERE option_name = 'blogname'")[0].option_value;

  /** By WordPress's own validator, against the schema that the route publishes, allowing no property that it leaves out. */
  async function expectToFitSchema(route, value) {
    const { schema } = (await admin.rest('OPTIONS', `/vpdb/v1${route}`)).json;
    const verdict = await site.php(
      `
      $result = rest_validate_value_from_schema($args['value'], rest_default_additional_properties_to_false($args['schema']));
      return is_wp_error($result) ? $result->get_error_message() : true;
    `,
      { args: { value, schema } },
    );
    expect(verdict).toBe(true);
    expect(Object.keys(value).sort()).toEqual(Object.keys(schema.properties).sort());
  }

  beforeAll(async () => {
    site = await createSite({ engine });
    await site.php("update_option('timezone_string', 'Asia/Tokyo');");
    for (const name of ['One', 'Two', 'Three']) {
      await site.php("update_option('blogname', $args);", { user: 'admin', args: name });
      hashes.push(site.head());
    }
    admin = await site.serve();
  });

  it('lists and searches commits, with paging headers', async () => {
    const { json, headers } = await get('/commits?search=vpid:blogname+author:admin&per_page=1&page=2');
    expect(json).toMatchObject([
      { id: hashes[1], parents: [hashes[0]], author: { name: 'admin' }, actions: [{ id: 'blogname' }] },
    ]);
    expect(Date.parse(json[0].date) - Date.parse(json[0].date_gmt)).toBe(9 * 3600_000);
    expect(headers).toMatchObject({ 'x-wp-total': '3', 'x-wp-totalpages': '3' });
    const next = /<([^>]+)>; rel="next"/.exec(headers.link)[1];
    const { searchParams } = new URL(next);
    expect([searchParams.get('search'), searchParams.get('page')]).toEqual(['vpid:blogname author:admin', '3']);
    await expectToFitSchema('/commits', json[0]);
  });

  it('shows a commit by field, and pages a snapshot', async () => {
    const { json } = await get(`/commits/${hashes[1].slice(0, 8)}`);
    expect(json.changes).toMatchObject([
      { kind: 'update', entity: 'option', id: 'blogname', fields: [{ field: 'option_value', before: 'One', after: 'Two' }] },
    ]);
    await expectToFitSchema('/commits/HEAD', json);
    const first = site.commits().find((commit) => commit.parents.length === 0).hash;
    const paths = site.paths('', first);
    const page = await get(`/commits/${first}?per_page=20&page=2`);
    expect(page.json.changes.map((change) => change.file)).toEqual(paths.slice(20, 40));
    expect(page.headers['x-wp-total']).toBe(String(paths.length));
  });

  it('answers bad requests in the shape of WordPress', async () => {
    const first = site.commits().find((commit) => commit.parents.length === 0).hash;
    for (const [request, status, code] of [
      [() => get('/commits?search=date:soon'), 400, 'vpdb_invalid_search'],
      [() => get('/commits?page=999'), 400, 'vpdb_invalid_page_number'],
      [() => get('/commits?per_page=0'), 400, 'rest_invalid_param'],
      [() => get('/commits/0000000'), 404, 'vpdb_unknown_commit'],
      [() => post('/undo', {}), 400, 'rest_missing_callback_param'],
      [() => post('/undo', { commits: [first] }), 400, 'vpdb_invalid_commit'],
      [() => post('/undo', { commits: ['HEAD'], choices: { a: 'both' } }), 400, 'rest_invalid_param'],
      [() => post('/rollback', { commit: '../x' }), 404, 'vpdb_unknown_commit'],
      [() => get('/undo?commits[]=HEAD'), 404, 'rest_no_route'],
    ]) {
      expect(await request()).toMatchObject({ status, json: { code, message: expect.any(String), data: { status } } });
    }
  });

  it('undoes once the conflict is settled', async () => {
    const refused = await post('/undo', { commits: [hashes[1]] });
    expect(refused.json).toMatchObject({
      code: 'vpdb_conflict',
      data: { status: 409, conflicts: [{ ours: 'Three', theirs: 'One' }] },
    });
    const request = { commits: [hashes[1]], choices: { [refused.json.data.conflicts[0].id]: 'theirs' } };
    expect((await post('/undo', { ...request, dry_run: true })).json).toMatchObject({ commit: null, total: 1 });
    expect(blogName()).toBe('Three');
    const { json } = await post('/undo', request);
    expect(blogName()).toBe('One');
    expect(site.commits().find((commit) => commit.hash === json.commit)).toMatchObject({
      author: 'admin',
      subject: expect.stringMatching(/Und/),
    });
    await expectToFitSchema('/undo', json);
  });

  it('rolls back', async () => {
    expect((await post('/rollback', { commit: hashes[1] })).status).toBe(200);
    expect(blogName()).toBe('Two');
  });

  it('gives the status, without the path of the store', async () => {
    const { json, text } = await get('/status');
    expect(json).toMatchObject({ state: 'tracking', head: site.head(), fault: null, uncovered_tables: [] });
    expect(text).not.toContain(site.store.slice(-32));
    await expectToFitSchema('/status', json);
  });
});
