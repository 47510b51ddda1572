import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dump as toYaml } from 'js-yaml';
import { Refusal } from '../errors.ts';
import { draftDefinitions, type Draft } from './draft.ts';
import { detectPrefix, pluginTables } from './plugin-tables.ts';
import { readTables } from './read-tables.ts';

interface Options {
  readonly out: string | undefined;
  readonly only: string | undefined;
  readonly prefix: string | undefined;
}

const comment = (text: string) => `# ${text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}\n`;
const entry = (name: string, value: unknown) => toYaml({ [name]: value }, { lineWidth: -1 });

function schemaFile(drafts: readonly Draft[], keyless: readonly string[]): string {
  return [
    comment('A draft from the shape of the tables. IDs inside values and rows to ignore do not show there: add them.'),
    ...drafts.map(({ name, schema, notes }) => notes.map(comment).join('') + entry(name, schema)),
    ...keyless.map((table) => comment(`${table} is left out: no one column tells its rows apart.`)),
  ].join('\n');
}

function writeDefinitions(plugin: string, files: Record<string, string>): void {
  if (!existsSync(plugin)) throw new Refusal(`${plugin} does not exist.`);
  const folder = join(plugin, '.versionpress');
  const existing = Object.keys(files).flatMap((name) => [name, name.replace('.yml', '.yaml')]).find((name) => existsSync(join(folder, name)));
  if (existing !== undefined) throw new Refusal(`${join(folder, existing)} exists already. Leave out --out to print the draft instead.`);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text, { flag: 'wx' });
    console.log(`Wrote ${join(folder, name)}`);
  }
}

export async function scaffold(dump: string, { out, only = '', prefix: givenPrefix }: Options): Promise<number> {
  if (!existsSync(dump) || statSync(dump).isDirectory()) throw new Refusal(`${dump} is not a file.`);
  const { tables, unreadable } = await readTables(dump).catch((error: NodeJS.ErrnoException) => {
    throw error.code?.startsWith('Z_') ? new Refusal(`${dump} is a damaged gzip file: ${error.message}.`) : error;
  });
  const failures = unreadable.filter(({ table }) => table.includes(only));
  for (const { table, line, reason } of failures) console.error(`${dump}:${line}: ${table}: ${reason}.`);
  if (tables.length === 0) throw new Refusal(`No table could be read from ${dump}. It needs CREATE TABLE statements for MySQL.`);
  const prefix = givenPrefix ?? detectPrefix(tables.map(({ name }) => name));
  const wanted = pluginTables(tables.filter(({ name }) => name.includes(only)), prefix);
  if (wanted.size === 0) {
    throw new Refusal(`${dump} holds no plugin's table with the prefix "${prefix}"${only === '' ? '' : ` and "${only}" in its name`}.`);
  }
  const { drafts, keyless } = draftDefinitions(wanted, prefix);
  const schema = schemaFile(drafts, keyless);
  const actions = drafts.flatMap(({ name, actions }) => (actions === null ? [] : [entry(name, actions)])).join('\n');
  if (out === undefined) process.stdout.write(schema);
  else writeDefinitions(out, { 'schema.yml': schema, 'actions.yml': actions });
  return failures.length === 0 ? 0 : 1;
}
