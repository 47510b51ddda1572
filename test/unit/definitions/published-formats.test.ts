// The JSON Schemas and the manual must say what the readers do.
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import Ajv from 'ajv';
import { CORE_SCHEMA, load, mergeTag } from 'js-yaml';
import { expect, test } from 'vitest';
import { ENTITY_KEYS } from '../../../src/definitions/readers/schema';
import { contentFolder } from './support';

const manual = readFileSync('docs/definitions.md', 'utf8');
const jsonSchema = (file) => JSON.parse(readFileSync(`definitions/json-schema/${basename(file, '.yml')}.json`, 'utf8'));

function schemaErrors(file, text) {
  const validate = new Ajv({ allowUnionTypes: true }).compile(jsonSchema(file));
  return validate(load(text, { schema: CORE_SCHEMA.withTags(mergeTag) })) ? [] : validate.errors;
}

const bundled = readdirSync('definitions', { recursive: true }).filter((file) => file.endsWith('.yml'));
const examples = [...manual.matchAll(/```yaml\n# (\S+)\n(.*?)```/gs)].map((match) => [match[1], match[2]]);

test.each(bundled)('%s fits its JSON Schema', (file) => {
  expect(schemaErrors(file, readFileSync(`definitions/${file}`, 'utf8'))).toEqual([]);
});

test.each(examples)("the manual's example %# of %s loads, and fits its JSON Schema", (file, text) => {
  expect(contentFolder({ [`.versionpress/${file}`]: text }).load().problems).toEqual([]);
  expect(schemaErrors(file, text)).toEqual([]);
});

test.each([
  ['schema.yml', 'item: {id: id, refrences: {}}'],
  ['schema.yml', 'item: {id: a, vpid: b}'],
  ['schema.yml', 'item: {value-references: {logo: {a: post}}}'],
  ['actions.yml', 'item: {actions: {create: {priority: 1}}}'],
  ['shortcodes.yml', 'gallery: {id: post}'],
  ['blocks.yml', 'markup: [{entity: post}]'],
])('the JSON Schema of %s refuses %s', (file, text) => {
  expect(schemaErrors(file, text)).not.toEqual([]);
});

test('the JSON Schema and the manual have every key of an entity', () => {
  expect(Object.keys(jsonSchema('schema.yml').definitions.entity.properties)).toEqual(ENTITY_KEYS);
  expect(ENTITY_KEYS.filter((key) => !manual.includes(`| \`${key}\` |`))).toEqual([]);
});
