import { spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { capture } from '../../../scripts/commands.ts';
import { leanPhp } from '../quick-start.ts';
import { testRun } from './test-run.ts';

export type Row = Record<string, string | null>;

const script = fileURLToPath(new URL('php/sql.php', import.meta.url));
let runner: { jobs: number; answers: number } | undefined;

/** Node's own pipes cannot be read without the event loop; a named one can. */
function blockingPipe(): { reading: number; writing: number } {
  const folder = mkdtempSync(join(testRun().sites, 'pipe-'));
  const path = join(folder, 'pipe');
  capture('mkfifo', [path]);
  // Opening one end waits for the other, unless both are open already.
  const both = openSync(path, 'r+');
  const ends = { reading: openSync(path, 'r'), writing: openSync(path, 'w') };
  closeSync(both);
  rmSync(folder, { recursive: true });
  return ends;
}

/** It ends with its input, when this process does. Being detached, it is still there to clean up after Ctrl+C. */
function startRunner() {
  const [jobs, answers] = [blockingPipe(), blockingPipe()];
  spawn('php', ['-d', 'display_errors=stderr', '-d', 'log_errors=0', '-d', 'memory_limit=-1', script], {
    env: { ...process.env, ...leanPhp() }, stdio: [jobs.reading, answers.writing, 'inherit'], detached: true,
  }).unref();
  [jobs.reading, answers.writing].forEach((end) => closeSync(end));
  return { jobs: jobs.writing, answers: answers.reading };
}

function readLine(pipe: number): string {
  const buffer = Buffer.allocUnsafe(65_536);
  const chunks: Buffer[] = [];
  while (chunks.at(-1)?.at(-1) !== 0x0a) {
    const length = readSync(pipe, buffer);
    if (length === 0) throw new Error(`${script} has ended`);
    chunks.push(Buffer.from(buffer.subarray(0, length)));
  }
  return Buffer.concat(chunks).toString();
}

/** Has one PHP process run all jobs of a test file. */
export function runSql(job: object): Row[] {
  runner ??= startRunner();
  writeFileSync(runner.jobs, `${JSON.stringify(job)}\n`);
  const { rows, error } = JSON.parse(readLine(runner.answers));
  if (error !== undefined) throw new Error(error);
  return rows;
}
