import { coreEntities } from './plugin-tables.ts';
import type { Table } from './read-tables.ts';
import { ReferenceFinder, type Entity } from './reference-finder.ts';

/** One top-level entry of schema.yml and of actions.yml, and what its author should still decide. */
export interface Draft {
  readonly name: string;
  readonly schema: Record<string, unknown>;
  readonly actions: Record<string, unknown> | null;
  readonly notes: string[];
}

const coreNames = new Set(coreEntities.values());
const secretName = /(^|_)(pass(word|wd)?|secret|token|(api|private|license|consumer)_?key)(_hash)?$/i;
const titleName = /(^|_)(title|name|label|subject)$/i;
const busyName = /(^|_)(logs?|cache|sessions?|queue|stats|lookup|index)(_|$)/i;

function singular(name: string): string {
  return name.replace(/ies$/, 'y').replace(/(ss|x|ch|sh|status)es$/, '$1').replace(/(?<![sui])s$/, '');
}

function keyColumn({ primaryKey, uniqueKeys, columns }: Table): string | undefined {
  const usable = uniqueKeys.filter(([column = '']) => columns.get(column)?.isNullable === false);
  return [primaryKey, ...usable].find((key) => key.length === 1)?.[0];
}

function nameEntities(tables: ReadonlyMap<string, Table>): Entity[] {
  const taken = new Set([...coreNames, ...tables.keys()]);
  return [...tables].flatMap(([tableName, table]) => {
    const key = keyColumn(table);
    if (key === undefined) return [];
    const plain = tableName.toLowerCase().replace(/\W/g, '_');
    const free = (name: string) => name === tableName ? !coreNames.has(name) : !taken.has(name);
    const name = [singular(plain), plain].find(free) ?? `${plain}_row`;
    taken.add(name);
    return [{ name, tableName, table, key, numbered: table.columns.get(key)?.isInteger === true }];
  });
}

function draftActions({ name, table }: Entity, secrets: string[]): Record<string, unknown> {
  const noun = name.replaceAll('_', ' ');
  const title = [...table.columns.keys()].find((column) => titleName.test(column) && !secrets.includes(column));
  const tag = `VP-${name.replace(/(^|_+)(.)/g, (_, gap: string, letter: string) => (gap ? '-' : '') + letter.toUpperCase())}-Title`;
  const subject = title === undefined ? noun : `${noun} '%${tag}%'`;
  return {
    ...(title === undefined ? {} : { tags: { [tag]: title } }),
    actions: { create: `Created ${subject}`, update: { message: `Updated ${subject}`, priority: 12 }, delete: `Deleted ${subject}` },
  };
}

function draftEntity(entity: Entity, finder: ReferenceFinder): Draft {
  const { name, tableName, table, key, numbered } = entity;
  const columns = [...table.columns.values()];
  // A key that counts up is the table's own, whatever it is called.
  const candidates = columns.filter((column) => column.isInteger && !column.countsUp).map((column) => column.name);
  const references = candidates.flatMap((column) => {
    const target = finder.targetOf(table, column);
    return target === undefined || (column === key && target === name) ? [] : [[column, target] as const];
  });
  const unknown = candidates.filter((column) => /(_id|_ID|[a-z]I[dD])$/.test(column) && column !== key
    && !references.some(([known]) => known === column));
  const parent = table.columns.has('meta_key') && table.columns.has('meta_value') && references.length === 1 ? references[0]?.[0] : undefined;
  const secrets = columns.filter((column) => !column.isInteger && column.name !== key && secretName.test(column.name))
    .map((column) => column.name);
  const guessed = references.map(([column]) => column).filter((column) => !table.foreignKeys.has(column));
  return {
    name,
    schema: {
      ...(tableName === name ? {} : { table: tableName }),
      [numbered ? 'id' : 'vpid']: key,
      ...(parent === undefined ? {} : { 'parent-reference': parent }),
      ...(references.length === 0 ? {} : { references: Object.fromEntries(references) }),
      ...(secrets.length === 0 ? {} : { secrets: { columns: secrets } }),
    },
    actions: parent === undefined ? draftActions(entity, secrets) : null,
    notes: [
      ...(guessed.length === 0 ? [] : [`References guessed from their names: ${guessed.join(', ')}.`]),
      ...(unknown.length === 0 ? [] : [`Add to "references" if they hold IDs of other rows: ${unknown.join(', ')}.`]),
      ...(secretName.test(key) ? [`The key ${key} looks like a secret, and would enter history. Consider "ignored-tables".`] : []),
      ...(busyName.test(tableName) ? ['This looks like a log or a cache. Consider "ignored-tables" or "frequently-written".'] : []),
    ],
  };
}

/** Adds a table that only joins two entities to the draft of one of them, a plugin's if there is one. */
function addJunction(tableName: string, table: Table, finder: ReferenceFinder, drafts: Draft[]): boolean {
  const columns = [...table.columns.keys()];
  const sides = columns.flatMap((column) => finder.targetOf(table, column) ?? [])
    .map((entity, at) => ({ entity, column: columns[at] }));
  if (columns.length !== 2 || sides.length !== 2) return false;
  const isCore = (entity: string) => Number(coreNames.has(entity));
  const [owner, target] = sides.sort((first, second) => isCore(first.entity) - isCore(second.entity));
  if (owner === undefined || target === undefined) return false;
  const draft = drafts.find(({ name }) => name === owner.entity) ?? { name: owner.entity, schema: {}, actions: null, notes: [] };
  if (!drafts.includes(draft)) drafts.push(draft);
  draft.schema['mn-references'] = {
    ...draft.schema['mn-references'] as object | undefined,
    [`${tableName}.${target.column}`]: { entity: target.entity, 'owner-column': owner.column },
  };
  return true;
}

/** `keyless` are the tables that no definition can cover, since no one column tells their rows apart. */
export function draftDefinitions(tables: ReadonlyMap<string, Table>, prefix: string): { drafts: Draft[]; keyless: string[] } {
  const entities = nameEntities(tables);
  const finder = new ReferenceFinder(entities, prefix);
  const drafts = entities.map((entity) => draftEntity(entity, finder));
  const keyless: string[] = [];
  for (const [name, table] of tables) {
    if (keyColumn(table) === undefined && !addJunction(name, table, finder, drafts)) keyless.push(name);
  }
  return { drafts, keyless };
}
