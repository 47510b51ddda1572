// PHP checks a class against its parent, and a pattern's syntax, only when it is first used. This uses them all.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { builtDropIn } from '../../scripts/drop-in.ts';
import { projectRoot } from '../../scripts/project-root.ts';
import { writePhp } from '../support/compiled-php.ts';
import { PHP_VERSIONS, runCallsOn } from './support/php-versions.ts';

const read = (path) => readFileSync(path, 'utf8').replace('<?php', '');
const unstarted = read(builtDropIn()).replace(read(join(projectRoot, 'dropin-template/start.php')), '');
const file = writePhp(unstarted + read(join(import.meta.dirname, 'support/inspection.php')), 'drop-in');

// The classes that extend one of WordPress's are left to the integration tests.
const classes = unstarted.split(/^namespace /m).flatMap((block) => {
  const declarations = block.matchAll(/^(?:final |abstract )?class (\w+)(?: extends (?:\w+|\\Vpdb\\\S+|\\\w*Exception))? \{$/gm);
  return [...declarations].map(([, name]) => `${block.split(' ', 1)[0]}\\${name}`.replace(/^\{\s.*\\/s, ''));
});

test.each(PHP_VERSIONS)('PHP %s declares every class and compiles every pattern of db.php', async (version) => {
  const [missing, patterns] = await runCallsOn(version, file, [['Inspection', 'missing', [classes]], ['Inspection', 'patterns', []]]);
  expect(classes).toContain('Vpdb\\MainModule');
  expect(missing).toEqual({ value: [] });
  expect(patterns).toEqual({ value: expect.any(Number) });
  expect(patterns.value).toBeGreaterThan(0);
});
