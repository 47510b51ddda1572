// What HEAD should hold of the stock tables, worked out from their rows without any code of the product.
import { expect } from 'vitest';

const queries = {
  items: 'SELECT * FROM wp_items ORDER BY id',
  itemmeta: 'SELECT * FROM wp_itemmeta ORDER BY meta_id',
  item_tags: 'SELECT * FROM wp_item_tags ORDER BY item_id, term_id',
  tallies: 'SELECT * FROM wp_tallies ORDER BY BINARY name',
  options: "SELECT * FROM wp_options WHERE option_name LIKE 'zz%' ORDER BY option_id",
  ids: "SELECT * FROM wp_vpdb_ids WHERE scope IN ('items', 'terms') AND state = 1",
};

/** PHP that reads them all on a connection of its own. */
export const readTables = `(function () {
  $link = new mysqli('localhost', DB_USER, DB_PASSWORD, DB_NAME, 0, explode(':', DB_HOST)[1]);
  $link->set_charset('utf8mb4');
  $read = fn($sql) => ($result = $link->query($sql)) ? $result->fetch_all(MYSQLI_ASSOC) : [];
  return array_map($read, json_decode(<<<'JSON'
  ${JSON.stringify(queries)}
  JSON, true));
})()`;

export function tablesOf(site) {
  return Object.fromEntries(Object.entries(queries).map(([name, sql]) => [name, site.sql(sql)]));
}

export const isTracked = {
  items: (row) => row.state.toLowerCase() !== 'temp',
  itemmeta: (row) => !row.meta_key?.startsWith('_cache'),
  item_tags: () => true,
  tallies: () => true,
  options: (row) => row.option_name.toLowerCase().startsWith('zz'),
};

const line = (key, value) => `${key} = ${value === null ? '<null>' : `"${value.replace(/["\\]/g, '\\$&')}"`}\n`;
const byText = (a, b) => (a < b ? -1 : Number(a > b));

function itemFile(item, rows, vpid) {
  const counts = {};
  const meta = rows.itemmeta
    .filter((row) => row.item_id === item.id && isTracked.itemmeta(row))
    .map((row) => [`${row.meta_key}#${(counts[row.meta_key] = (counts[row.meta_key] ?? 0) + 1)}`, row.meta_value])
    .sort(([a], [b]) => byText(a, b));
  const links = rows.item_tags
    .filter((row) => row.item_id === item.id)
    .map((row) => ({ target: vpid('terms', row.term_id), weight: row.weight }))
    .sort((a, b) => byText(a.target, b.target));
  return `[${vpid('items', item.id)}]\n${[
    ...['sku', 'shelf', 'slot', 'qty', 'state', 'note'].map((column) => line(column, item[column])),
    line('vp_parent', vpid('items', item.parent)),
    ...meta.map(([key, value]) => line(key, value)),
    ...links.map(
      ({ target, weight }, index) =>
        line(`vp_term[${index}]`, target) + (weight === '0' ? '' : line(`vp_term[${index}]["weight"]`, weight)),
    ),
  ].join('')}`;
}

export function expectHistoryToHold(site, rows = tablesOf(site), commit = 'HEAD', context = '') {
  const vpid = (scope, id) => rows.ids.find((row) => row.scope === scope && row.id === id)?.vpid ?? id;
  const expected = [
    ...rows.items.filter(isTracked.items).map((item) => itemFile(item, rows, vpid)),
    ...rows.tallies.map((row) => `[${row.name}]\n${line('total', row.total)}`),
    ...rows.options.map(
      (row) => `[${row.option_name}]\n${line('option_value', row.option_value)}${line('autoload', row.autoload)}`,
    ),
  ];
  const paths = ['items', 'tallies', 'options/zz'].map((folder) => `wp-content/vpdb/${folder}/`);
  const blobs = site
    .git('ls-tree', '-r', '--object-only', commit, '--', ...paths)
    .split('\n')
    .filter(Boolean);
  const files = blobs.length === 0 ? [] : site.git('show', ...blobs).split(/^(?=\[)/m);
  expect(files.sort(), context).toEqual(expected.sort());
}
