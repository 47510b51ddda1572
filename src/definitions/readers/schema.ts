import type { FrequentRule, Identity } from '../model';
import type { CachePart, EntityPart, FileRules, Secrets } from '../part';
import { closestName } from '../suggestion';
import type { YamlEntry, YamlNode } from '../yaml/node';
import { itemsOf, type NodeReader } from './node-reader';
import { readOptionalQuery, readQueries, readQuery } from './queries';
import { readJunctions, readKeyReferences, readOmittedPaths, readReferences, readValueReferences } from './schema-references';

/** `since` is accepted because VersionPress's files have it. It names a database version older than any supported. */
export const ENTITY_KEYS: readonly string[] = [
  'table', 'id', 'vpid', 'network', 'references', 'parent-reference', 'value-references', 'mn-references', 'key-references',
  'content-columns', 'prefixed-keys', 'identities', 'ignored-entities', 'ignored-columns', 'ignored-paths', 'secrets',
  'frequently-written', 'clean-cache', 'since',
];

const COLUMN = "a column's name";
const FREQUENT_KEYS: readonly string[] = ['query', 'interval'];
const DEFAULT_INTERVAL = '1 hour';

export function readSchema(reader: NodeReader, root: YamlNode): FileRules {
  const entities: EntityPart[] = [];
  let ignoredTables: readonly string[] = [];
  for (const entry of reader.entries(root, 'my_entity:')) {
    if (entry.key === 'ignored-tables') {
      ignoredTables = reader.texts(entry.value, "a table's name");
    } else if (entry.value.kind !== 'map' && closestName(entry.key, ['ignored-tables']) !== null) {
      reader.report(entry.line, `Unknown key "${entry.key}". Did you mean "ignored-tables"?`);
    } else if (ENTITY_KEYS.includes(entry.key) && !declaresKey(entry.value)) {
      reader.report(entry.line, `"${entry.key}" belongs to an entity. Indent it under the entity's name.`);
    } else if (reader.isName(entry.key, entry.line, "an entity's name")) {
      entities.push(readEntity(reader, entry));
    }
  }
  return { kind: 'schema', entities, ignoredTables };
}

function declaresKey(node: YamlNode): boolean {
  return node.kind === 'map' && node.entries.some((entry) => entry.key === 'id' || entry.key === 'vpid');
}

function readEntity(reader: NodeReader, entry: YamlEntry): EntityPart {
  const fields = reader.fields(entry.value, ENTITY_KEYS);
  if (fields.has('id') && fields.has('vpid')) {
    reader.report(fields.get('vpid').line, `"${entry.key}" has both "id" and "vpid". Keep "id" for an auto-increment key, else "vpid".`);
  }
  const parent = reader.optionalName(fields.get('parent-reference'), COLUMN);
  return {
    name: entry.key,
    line: entry.line,
    table: reader.optionalName(fields.get('table'), "a table's name"),
    keyColumn: readKeyColumn(reader, fields.get(fields.has('vpid') ? 'vpid' : 'id')),
    naturalKey: fields.has('vpid'),
    network: reader.flag(fields.get('network')),
    references: readReferences(reader, fields.get('references')),
    parent: parent === null ? null : { name: parent, line: fields.get('parent-reference').line },
    valueReferences: readValueReferences(reader, fields.get('value-references')),
    junctions: readJunctions(reader, fields.get('mn-references')),
    contentColumns: reader.names(fields.get('content-columns'), COLUMN),
    ignoredRows: readQueries(reader, fields.get('ignored-entities')),
    ignoredColumns: readIgnoredColumns(reader, fields.get('ignored-columns')),
    ignoredPaths: readOmittedPaths(reader, fields.get('ignored-paths')),
    secrets: readSecrets(reader, fields.get('secrets')),
    frequentlyWritten: readFrequentRules(reader, fields.get('frequently-written')),
    cleanCache: readCacheRules(reader, fields.get('clean-cache')),
    identities: readIdentities(reader, fields.get('identities')),
    keyReferences: readKeyReferences(reader, fields.get('key-references')),
    prefixedKeys: reader.texts(fields.get('prefixed-keys'), 'a key'),
  };
}

function readKeyColumn(reader: NodeReader, node: YamlNode): string | null {
  if (node.kind !== 'list') return reader.optionalName(node, COLUMN);
  reader.report(node.line, 'A key is one column. Describe a table that only links two others under "mn-references".');
  return null;
}

function readIgnoredColumns(reader: NodeReader, node: YamlNode): ReadonlyMap<string, string | null> {
  const columns = new Map<string, string | null>();
  for (const item of itemsOf(node)) {
    if (item.kind === 'map') {
      for (const entry of item.entries) {
        const callable = entry.value.kind === 'null' ? null : reader.callable(entry.value);
        if (reader.isName(entry.key, entry.line, COLUMN)) columns.set(entry.key, callable === null ? null : callable.slice(1));
      }
    } else {
      const column = reader.name(item, COLUMN);
      if (column !== null) columns.set(column, null);
    }
  }
  return columns;
}

function readSecrets(reader: NodeReader, node: YamlNode): Secrets {
  const fields = reader.fields(node, ['columns', 'rows', 'paths']);
  return {
    columns: reader.names(fields.get('columns'), COLUMN),
    rows: readQueries(reader, fields.get('rows')),
    paths: readOmittedPaths(reader, fields.get('paths')),
  };
}

function readFrequentRules(reader: NodeReader, node: YamlNode): readonly FrequentRule[] {
  const rules: FrequentRule[] = [];
  for (const item of itemsOf(node)) {
    const isLong = item.kind === 'map' && item.entries.some((entry) => closestName(entry.key, FREQUENT_KEYS) !== null);
    const fields = isLong ? reader.fields(item, FREQUENT_KEYS) : null;
    const query = readQuery(reader, fields === null ? item : fields.get('query'));
    const interval = fields === null ? DEFAULT_INTERVAL : readInterval(reader, fields.get('interval'));
    if (query !== null) rules.push({ query, interval });
  }
  return rules;
}

/** Stricter than strtotime(), which reads "5m" as a time zone and "300" as a time of day. */
function readInterval(reader: NodeReader, node: YamlNode): string {
  if (node.kind === 'null') return DEFAULT_INTERVAL;
  const text = reader.text(node, 'an interval') ?? DEFAULT_INTERVAL;
  if (!/^(?:\+?\d+ *(?:sec|second|min|minute|hour|day|week|fortnight|month|year)s? *)+$/i.test(text)) {
    reader.report(node.line, `"${text}" is not a length of time. Write it like 30sec, 5min, 2 hours or 1 day.`);
  }
  return text;
}

function readCacheRules(reader: NodeReader, node: YamlNode): readonly CachePart[] {
  const rules: CachePart[] = [];
  for (const entry of reader.entries(node, '- post: id')) {
    const source = reader.name(entry.value, '"id" or a reference column');
    if (reader.isName(entry.key, entry.line, "a cache's name") && source !== null) {
      rules.push({ rule: { cache: entry.key, source }, line: entry.line });
    }
  }
  return rules;
}

function readIdentities(reader: NodeReader, node: YamlNode): readonly Identity[] {
  const identities: Identity[] = [];
  for (const item of itemsOf(node)) {
    const fields = item.kind === 'map' ? reader.fields(item, ['columns', 'query']) : null;
    const columns = reader.names(fields === null ? item : fields.get('columns'), COLUMN);
    if (columns.length === 0) reader.report(item.line, 'This identity has no columns. List them under "columns".');
    else identities.push({ columns, query: fields === null ? null : readOptionalQuery(reader, fields.get('query')) });
  }
  return identities;
}
