// Compiles a TypeScript file, with all that it imports from src/, and calls its exported functions in real PHP.
//
//   const php = await compilePhp(new URL('./fixtures/entry.ts', import.meta.url));   // once a file: it takes seconds
//   php.call('objectId', 'blob', '\x00\xff');                                        // one PHP process a call
//   php.callEach('tokenCount', [['SELECT 1'], ['SELECT 2']]);                        // one process for all
//
// The functions must be declared in the entry file, in the subset. Strings are bytes (latin1) both ways. Arguments may be
// scalars, arrays, plain objects, Maps and Sets. In results, undefined is null, a generator is an array, an empty record is [],
// and a Map or Set is a plain object, so spread those into arrays. An exception, warning or deprecation in PHP throws here.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildConstants } from '../../compiler/build-constants.ts';
import { compile } from '../../compiler/compile.ts';
import { projectRoot } from '../../scripts/project-root.ts';
import { leanPhp } from './quick-start.ts';

export const callScript = join(projectRoot, 'test/compiler/support/call.php');

export function toWire(value) {
  if (typeof value === 'string') return Buffer.from(value, 'latin1').toString('base64');
  if (value === undefined || value === null || typeof value !== 'object') return value ?? null;
  if (value instanceof Set) return [...value].map((member) => [toWire(member), true]);
  const entries = Array.isArray(value) || value instanceof Map ? [...value.entries()] : Object.entries(value);
  return entries.map(([key, item]) => [toWire(key), toWire(item)]);
}

export function fromWire(value) {
  if (typeof value === 'string') return Buffer.from(value, 'base64').toString('latin1');
  if (!Array.isArray(value)) return value;
  const entries = value.map(([key, item]) => [fromWire(key), fromWire(item)]);
  return entries.every(([key], position) => key === position) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** Writes compiled code to a file under .cache/ and returns its path. */
export function writePhp(code, name) {
  const folder = join(projectRoot, '.cache/compiled');
  const file = join(folder, `${createHash('sha1').update(name).digest('hex')}.php`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${file}.${process.pid}`, `<?php\n${code}`);
  renameSync(`${file}.${process.pid}`, file);
  return file;
}

export function encodeCalls(calls) {
  return JSON.stringify(calls.map(([owner, name, args]) => [owner, name, toWire(args)]));
}

export function decodeResults(output) {
  if (!output.startsWith('[')) throw new Error(`PHP printed: ${output.slice(0, 2000)}`);
  return JSON.parse(output).map(({ value, error }) =>
    error === undefined ? { value: fromWire(value) } : { error: fromWire(error) },
  );
}

/** Runs `[class, function, arguments]` calls in one process. Each gives `{ value }` or `{ error }`. */
export function runCalls(file, calls, phpOptions = []) {
  const run = spawnSync('php', [...phpOptions, callScript, file], {
    env: { ...process.env, ...leanPhp() },
    input: encodeCalls(calls),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (run.status !== 0) throw new Error(`PHP failed: ${run.error ?? ''}${run.stderr}${run.stdout.slice(0, 2000)}`);
  return decodeResults(run.stdout);
}

/** `entry` is a URL, or a path from the project's root. `phpOptions` go to the php command. */
export async function compilePhp(entry, phpOptions = []) {
  const path = entry instanceof URL ? fileURLToPath(entry) : resolve(projectRoot, entry);
  const {
    code,
    entryClasses: [entryClass],
  } = compile({ entries: [path], constants: buildConstants() });
  const file = writePhp(code, path);
  const callEach = (name, argumentLists) =>
    runCalls(
      file,
      argumentLists.map((args) => [entryClass, name, args]),
      phpOptions,
    ).map(({ value, error }) => {
      if (error !== undefined) throw new Error(error);
      return value;
    });
  return { file, entryClass, callEach, call: (name, ...args) => callEach(name, [args])[0] };
}
