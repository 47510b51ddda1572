import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compile } from '../../compiler/compile.ts';
import { writePhp } from '../support/compiled-php.ts';
import { PHP_VERSIONS, runCallsOn } from './support/php-versions.ts';

const options = { entries: [join(import.meta.dirname, 'interop/guest.ts')], constants: { VPDB_VERSION: '1.\xff', UNUSED: 'left out' } };
const { code, entryClasses: [guest] } = compile(options);
const host = readFileSync(join(import.meta.dirname, 'interop/host.php'), 'utf8').replace('<?php', '');

const expected = {
  ambientValues: ['host', 20, 'filled!', 'nop', '1', '1.\xff', true],
  globalVariables: [null, 4, 'first', 'second', null, null],
  narrowing: [['7', 5], ['list', 2], ['float', false], ['object', ['row']]],
  callbacks: [null, true, 'ab'],
  silenceAndBytes: [false, false, '\xc3\xa9\xe2\x82\xac'],
  lateParent: [['row', null], ['row', 'where'], 1, ['first', 'second'], true, 'magic unknownToPhp'],
  fixedNames: ['hello 5!', 'the host got there first', 'ours', ['Fixed\\Place\\Thing', true, 3]],
  patternAtItsLimit: 'A regular expression failed with PCRE error N',
};
const names = Object.keys(expected);

describe.each(PHP_VERSIONS)('on PHP %s', (version) => {
  let results;
  beforeAll(async () => {
    results = await runCallsOn(version, writePhp(`namespace {${host}}\n${code}`, 'interop'), names.map((name) => [guest, name, []]));
  });
  test.each(names)('%s', (name) => expect(results[names.indexOf(name)]).toEqual({ value: expected[name] }));
});

test.each([0, 1])('loading declares no class, and loading again does no harm (opcache %i)', (opcache) => {
  const script = `
    $before = get_declared_classes();
    require $argv[1];
    $declared = array_diff(get_declared_classes(), $before);
    echo guest_greeting('a');
    require $argv[1];
    echo guest_greeting('b'), count($declared), count(spl_autoload_functions());`;
  const settings = ['-d', `opcache.enable_cli=${opcache}`, '-d', 'opcache.file_update_protection=0'];
  const { stdout, stderr } = spawnSync('php', [...settings, '-r', script, writePhp(code, 'guest')], { encoding: 'utf8' });
  expect(stdout + stderr).toBe('hello a!hello b!01');
});

test('the same source gives the same bytes, without the constants that it does not use', () => {
  expect(compile(options).code).toBe(code);
  expect(code).not.toContain('left out');
});
