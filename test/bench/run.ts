// `npm run bench`. The method and the latest figures are in docs/performance.md.
import { cpus, loadavg } from 'node:os';
import { capture } from '../../scripts/commands.ts';
import { cleanUp } from '../support/site/clean-up.ts';
import { startRun } from '../support/site/test-run.ts';
import { measureCompiledCode } from './measures/compiled-code.ts';
import { measureHistory } from './measures/history.ts';
import { measureQueryLog, measureRequests, measureUndo, measureWithoutOpcache } from './measures/requests.ts';
import { measureRestore, measureSnapshot } from './measures/whole-site.ts';
import { measureWriters } from './measures/writers.ts';
import { readOptions, type Measure, type Options } from './options.ts';
import { Report } from './report.ts';
import { createTwins } from './twins.ts';

// MariaDB's own durability and log size, and room in memory for the largest sites.
const durable = ['--innodb-flush-log-at-trx-commit=1', '--innodb-log-file-size=96M', '--innodb-buffer-pool-size=2G'];

async function measureSize(posts: number, options: Options, report: Report): Promise<void> {
  const twins = await createTwins(posts);
  const ifWanted = (name: Measure, measure: () => unknown) => options.wants(name) && report.attempt(name, measure);
  report.section(`${posts.toLocaleString('en')} posts`);
  await measureSnapshot(twins, options, report);
  await ifWanted('restore', () => measureRestore(twins, report));
  await report.attempt('requests', () => measureRequests(twins, options, report));
  await ifWanted('undo', () => measureUndo(twins, options, report));
  await ifWanted('query-log', () => measureQueryLog(twins, options, report));
  await ifWanted('writers', () => measureWriters(twins, options, report));
  if (posts === options.sizes[0]) await ifWanted('no-opcache', () => measureWithoutOpcache(twins, options, report));
}

const options = readOptions();
const report = new Report();
const endRun = await startRun(durable);
const end = () => cleanUp().then(endRun);
process.once('SIGINT', () => end().then(() => process.exit(130)));
try {
  const php = capture('php', ['-r', 'echo PHP_VERSION;']);
  console.log(`PHP ${php}, ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`);
  if (options.wants('code')) measureCompiledCode(options, report);
  for (const posts of options.sizes) {
    await measureSize(posts, options, report);
    await cleanUp();
  }
  if (options.wants('history') || options.wants('store')) await measureHistory(options, report);
  report.summary();
} finally {
  await end();
}
