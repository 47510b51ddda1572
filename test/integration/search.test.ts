import { readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { importCommits, vpMessage } from '../support/generated-history.ts';
import { createSite } from '../support/site.ts';

const APPLIED = 'refs/vpdb/applied';
const [A, B, M] = ['A', 'B', 'C'].map((digit) => digit.repeat(32));
const joe = 'Joe Doe <joe@shop.test>';

const history = {
  publish: {
    date: '2026-03-01T12:00:00Z',
    message: vpMessage("Published post 'Hello big world'", [`post/publish/${A}`, 'VP-Post-Title: Hello big world', 'VP-Post-Type: post'],
      [`postmeta/create/${M}`, `VP-Post-Id: ${A}`, 'VP-PostMeta-Key: colour']),
  },
  page: {
    author: joe,
    date: '2026-03-14T23:30:00Z',
    message: vpMessage("Created page 'ŽLUŤOUČKÝ Привет'", [`post/create/${B}`, 'VP-Post-Title: ŽLUŤOUČKÝ Привет', 'VP-Post-Type: page']),
  },
  meta: { date: '2026-03-20T12:00:00Z', message: vpMessage('Re: a+b (c) ~d', [`postmeta/edit/${M}`, `VP-Post-Id: ${A}`]) },
  option: {
    author: 'Émile <e@shop.test>',
    date: '2026-04-02T12:00:00Z',
    message: vpMessage('Moved to https://shop.test/x', ['option/update/blogname', 'VP-Site-Id: 2']),
  },
  byHand: {
    author: joe,
    date: '2026-05-01T12:00:00Z',
    message: 'Fix a typo\n\nAs the\nlawyer asked.\n',
    files: { [`wp-content/vpdb/posts/BB/${B}.ini`]: `[${B}]\n` },
  },
};

const answers = {
  'HELLO': 'publish',
  'world hello': 'publish',
  '"big world"': 'publish',
  '“big world”': 'publish',
  '"world big"': '',
  'hel*rld': 'publish',
  'žluťoučký привет': 'page',
  'post-title:žluť*ПРИВЕТ': 'page',
  'a+b (c) ~d': 'meta',
  'Re: a+b': 'meta',
  'https://shop.test/x': 'option',
  '"the lawyer"': 'byHand',
  'title': '',
  'colour': 'publish',
  'author:ann': 'meta publish',
  'author:joe': '',
  'Author: JOE*': 'byHand page',
  'author:"joe doe" author:émile': 'byHand option page',
  'author:*@shop.test -author:émile': 'byHand page',
  'author:joe* typo': 'byHand',
  'entity:post': 'page publish',
  'entity:post* -entity:post': 'meta',
  'entity:post entity:option': 'option page publish',
  'entity:post action:create': 'page',
  'action:create': 'page publish',
  'action:edit': 'option meta',
  'action:postmeta/update': 'meta',
  'action:option/update/blogname': 'option',
  [`vpid:${A}`]: 'meta publish',
  [A.toLowerCase()]: 'meta publish',
  [`vpid:${A} action:update`]: 'meta',
  [`vpid:${B}`]: 'byHand page',
  'vpid:blogname': 'option',
  'VP-Post-Type:page': 'page',
  'post-type:page post-type:post -hello': 'page',
  'no-such-tag:x': '',
  'site:2': 'option',
  'site:1 environment:staging': 'meta page publish',
  'date:2026-03-14': '',
  'date:2026-03-15': 'page',
  'date:2026-03': 'meta page publish',
  'date:<2026-03-15': 'publish',
  'date:<=2026-03-15': 'page publish',
  'date:>2026-03 -author:vpdb': 'byHand option',
  'date:2026-03-15..2026-04-02': 'option meta page',
  'date:2026-03-01 date:2026-05-01': 'byHand publish',
  'date:*..2026-04 -date:2026-03-15T00:30': 'option meta publish',
  [`${'*a'.repeat(60)}*b`]: '',
};

let site;
let root;

function search(queries, offset = 0, limit = 5000) {
  return site.php(`
    return array_map(function ($query) use ($args) {
        try {
            $found = Vpdb\\Reports\\SearchCommitsModule::searchCommits(Vpdb\\Store\\Store::find(), $query, $args['offset'], $args['limit']);
            return ['ids' => array_column($found['commits'], 'id'), 'total' => $found['total']];
        } catch (Vpdb\\Reports\\Search\\QueryError $error) {
            return $error->getMessage();
        }
    }, $args['queries']);
  `, { args: { queries, offset, limit } });
}

const revisions = (...options) => site.git('rev-list', '--date-order', ...options).trim().split('\n');
const apply = () => site.git('update-ref', APPLIED, 'main');

beforeAll(async () => {
  site = await createSite();
  root = site.head();
  site.sql("UPDATE wp_options SET option_value = 'Europe/Prague' WHERE option_name = 'timezone_string'");
});

describe('queries', () => {
  beforeAll(() => {
    importCommits(site.store, 'refs/heads/main', root, Object.values(history));
    apply();
  });

  it('finds what each operator asks for', async () => {
    const names = new Map(revisions('--reverse', `${root}..main`).map((id, index) => [id, Object.keys(history)[index]]));
    const queries = Object.keys(answers);
    const results = await search(queries);
    const found = results.map(({ ids }) => ids.filter((id) => id !== root).map((id) => names.get(id)).join(' '));
    expect(Object.fromEntries(queries.map((query, index) => [query, found[index]]))).toEqual(answers);
  });

  it('says what is wrong with a query', async () => {
    expect(await search(['date:2026-02-30', 'date:>soon', 'date:2027..2026', 'x'.repeat(1001)])).toEqual([
      expect.stringContaining('"2026-02-30" is not a date'),
      expect.stringContaining('"soon" is not a date'),
      expect.stringContaining('ends before it starts'),
      expect.stringContaining('at most 1000 bytes'),
    ]);
    expect(await site.cli('log', 'date:soon')).toMatchObject({ status: 2, stdout: '' });
  });

  it('takes a query as separate arguments, whose quotes the shell has removed', async () => {
    const { stdout } = await site.wp('vp', 'log', 'author:Joe Doe', '-typo', '--format=json');
    expect(JSON.parse(stdout)).toEqual([{
      hash: revisions('main~3')[0],
      date: '2026-03-15T00:30:00+01:00',
      author: 'Joe Doe',
      email: 'joe@shop.test',
      environment: 'staging',
      message: "Created page 'ŽLUŤOUČKÝ Привет'",
      actions: `post/create/${B}`,
    }]);
  });
});

describe('the index', () => {
  const start = Date.parse('2030-01-01T00:00:00Z');
  const at = (second) => new Date(start + second * 1000).toISOString();
  const numbered = (from, count, step = 2) => Array.from({ length: count }, (_, index) => ({
    date: at(from + index * step),
    message: vpMessage(`Change ${index % 7 === 0 ? 'seventh' : 'plain'}`, [`option/update/o${from + index}`]),
  }));
  const folder = () => `${site.store}/.vpdb/search`;

  async function expectAsGit(tip = 'main') {
    const [all, some] = await search(['', 'seventh']);
    expect(all).toEqual({ ids: revisions(tip), total: revisions(tip).length });
    expect(some.ids).toEqual(revisions('--grep=seventh', tip));
  }

  it('is made by several searches at once, and pages across its segments', async () => {
    importCommits(site.store, 'refs/heads/main', root, numbered(0, 2500));
    apply();
    const [[plain], [matching]] = await Promise.all([search([''], 1000, 50), search(['seventh'], 140, 20), expectAsGit()]);
    expect(plain).toEqual({ ids: revisions('main').slice(1000, 1050), total: 2501 });
    expect(matching.ids).toEqual(revisions('--grep=seventh', 'main').slice(140, 160));
  });

  it('follows new commits and a merge of old ones', async () => {
    importCommits(site.store, 'refs/heads/side', revisions('main')[1200], numbered(2601, 30));
    const merge = { message: 'Merge\n', date: at(7000), merge: revisions('side')[0] };
    importCommits(site.store, 'refs/heads/main', site.head(), [...numbered(6000, 3), merge]);
    apply();
    await expectAsGit();
    const files = readdirSync(folder());
    importCommits(site.store, 'refs/heads/main', site.head(), numbered(8000, 2));
    apply();
    await expectAsGit();
    expect(readdirSync(folder()).filter((name) => !files.includes(name))).toHaveLength(1);
  });

  it('marks pushed commits, and keeps to the database once the two have parted', async () => {
    const applied = site.head();
    importCommits(site.store, 'refs/heads/main', applied, numbered(9000, 2));
    expect((await site.cli('log', '--limit=3')).stdout.match(/not applied yet/g)).toHaveLength(2);
    importCommits(site.store, APPLIED, applied, numbered(9101, 1));
    await expectAsGit(APPLIED);
  });

  it('follows a ref that has moved back', async () => {
    site.git('update-ref', 'refs/heads/main', 'main~1500');
    apply();
    await expectAsGit();
  });

  it('is made again after damage, and goes without its folder', async () => {
    truncateSync(`${folder()}/${readdirSync(folder()).find((name) => /^[0-9a-f]{16}$/.test(name))}`, 100);
    await expectAsGit();
    rmSync(folder(), { recursive: true });
    writeFileSync(folder(), '');
    await expectAsGit();
    rmSync(folder());
  });

  it('goes on where it was cut short', async () => {
    importCommits(site.store, 'refs/heads/main', root, numbered(0, 2500));
    apply();
    const totals = await site.php(`
      $effort = ['deadline' => Vpdb\\Platform\\Deadline::inMilliseconds(0), 'onProgress' => fn() => null];
      return array_map(function () use ($effort) {
          $found = Vpdb\\Reports\\SearchCommitsModule::searchCommits(Vpdb\\Store\\Store::find(), '', 0, 1, $effort);
          return [$found['total'], $found['isComplete']];
      }, [1, 2, 3]);
    `);
    expect(totals).toEqual([[1024, false], [2048, false], [2501, true]]);
    const listed = JSON.parse((await site.cli('log', '--format=json')).stdout);
    expect(listed.map((row) => row.hash)).toEqual(revisions('main'));
  });
});
