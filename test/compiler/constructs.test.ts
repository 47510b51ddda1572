// Every exported function under constructs/ runs in Node and, compiled, in PHP. The results must be equal.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compile } from '../../compiler/compile.ts';
import { parsePhp74 } from '../../compiler/php/check-syntax.ts';
import { fromWire, toWire, writePhp } from '../support/compiled-php.ts';
import { PHP_VERSIONS, runCallsOn } from './support/php-versions.ts';

const folder = join(import.meta.dirname, 'constructs');
const files = readdirSync(folder).filter((name) => name.endsWith('.ts'));
const entries = files.map((name) => join(folder, name));
const { code, entryClasses } = compile({ entries });
const modules = await Promise.all(entries.map((entry) => import(entry)));
const cases = modules.flatMap((module, position) => Object.keys(module).map((name) => ({
  title: `${files[position]}: ${name}`,
  call: [entryClasses[position], name, []],
  // JSON drops the sign of a negative zero, which integers do not have.
  expected: fromWire(JSON.parse(JSON.stringify(toWire(module[name]())))),
})));
const file = writePhp(code, 'constructs');
const calls = cases.map(({ call }) => call);

test('the output follows the grammar of PHP 7.4', () => {
  expect(() => parsePhp74(`<?php ${code}`, file)).not.toThrow();
});

describe.each(PHP_VERSIONS)('PHP %s agrees with Node', (version) => {
  let results;
  beforeAll(async () => {
    results = await runCallsOn(version, file, calls);
  });
  cases.forEach(({ title, expected }, position) => {
    test(title, () => expect(results[position]).toEqual({ value: expected }));
  });
});
