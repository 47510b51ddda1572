import { readFileSync } from 'node:fs';
import { loadNodeRuntime } from '@php-wasm/node';
import { PHP } from '@php-wasm/universal';
import { callScript, decodeResults, encodeCalls, runCalls } from '../../support/compiled-php.ts';

/** The oldest and newest PHP that vpdb supports run as WebAssembly. */
export const PHP_VERSIONS = ['installed', '7.4', '8.5'];

export async function runCallsOn(version, file, calls) {
  if (version === 'installed') return runCalls(file, calls);
  const php = new PHP(await loadNodeRuntime(version, { emscriptenOptions: { processId: process.pid } }));
  try {
    php.writeFile('/compiled.php', readFileSync(file));
    php.writeFile('/call.php', readFileSync(callScript));
    php.writeFile('/calls.json', encodeCalls(calls));
    const { text } = await php.run({ code: "<?php $argv = ['', '/compiled.php', '/calls.json']; require '/call.php';" });
    return decodeResults(text);
  } finally {
    php.exit();
  }
}
