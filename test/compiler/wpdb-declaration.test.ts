import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from 'php-parser';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { hasModifier } from '../../compiler/analysis/syntax.ts';
import { readProject } from '../../compiler/program.ts';
import { projectRoot } from '../../scripts/project-root.ts';
import { wordPressCore } from '../../scripts/wordpress/core.ts';

const declared = readProject(join(projectRoot, 'tsconfig.json'))
  .fileNames.filter((name) => name.endsWith('.d.ts'))
  .flatMap((name) => [...ts.createSourceFile(name, readFileSync(name, 'utf8'), ts.ScriptTarget.Latest, true).statements])
  .filter((node) => (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) && node.name.text === 'wpdb')
  .flatMap((node) => [...node.members]);

const source = readFileSync(join(await wordPressCore(), 'wp-includes/class-wpdb.php'), 'utf8');
const real = new Engine({}).parseCode(source, 'class-wpdb.php').children.find(({ kind }) => kind === 'class').body;

test('wpdb has every property that we declare', () => {
  const names = real.flatMap((member) => member.properties ?? []).map(({ name }) => name.name);
  const ours = declared.filter(ts.isPropertyDeclaration).map(({ name }) => name.getText());
  expect(ours).toContain('insert_id');
  expect(ours.filter((name) => !names.includes(name))).toEqual([]);
});

test.each(declared.filter(ts.isMethodDeclaration).map((method) => [method.name.getText(), method]))(
  'wpdb::%s() can be called as we declare it',
  (name, ours) => {
    const theirs = real.find((member) => member.kind === 'method' && member.name.name === name);
    expect(theirs?.visibility).toBe(hasModifier(ours, ts.ModifierFlags.Protected) ? 'protected' : 'public');
    const required = ours.parameters.filter((parameter) => !parameter.questionToken && !parameter.dotDotDotToken);
    expect(required.length).toBeGreaterThanOrEqual(theirs.arguments.filter(({ value, variadic }) => !value && !variadic).length);
    if (!theirs.arguments.some(({ variadic }) => variadic))
      expect(ours.parameters.length).toBeLessThanOrEqual(theirs.arguments.length);
  },
);
