// What the Status tab, Site Health and the notices say, in the same words.
import { describeProblem, type Problem } from '../../definitions/problem';
import type { Status } from '../../reports/status';
import { visibleText } from '../diff/visible-text';
import { type Content, format, type Html, join, tag } from '../html';
import { bulletList } from '../page/widgets';
import { counted, dateText, numberText, sizeText, t } from '../words';

/** As Site Health names them. */
export type Level = 'good' | 'recommended' | 'critical';

export interface Check {
  readonly id: string;
  /** What is checked. */
  readonly topic: string;
  readonly level: Level;
  /** A sentence that stands on its own. */
  readonly finding: string;
  readonly details: Html;
}

const MOST_LISTED = 50;

export function allChecks(status: Status): readonly Check[] {
  const recovery = status.recovery;
  if (status.historyServer !== null) {
    const finding = t('History is kept on another server: %s', status.historyServer);
    return [faultCheck(status.fault), check('store', t('Store'), 'good', finding), definitionsCheck(status.definitionErrors)];
  }
  const checks = [faultCheck(status.fault), snapshotCheck(status), storeCheck(status), verificationCheck(status)];
  if (recovery !== null) checks.push(recoveryCheck(recovery.time, recovery.message));
  return [...checks, tablesCheck(status.uncoveredTables), definitionsCheck(status.definitionErrors), delayCheck(status)];
}

export function faultCheck(fault: string | null): Check {
  if (fault === null) return check('recording', t('Recording'), 'good', t('History is recording changes'));
  return check(
    'recording',
    t('Recording'),
    'critical',
    t('History cannot record changes'),
    tag('p', {}, tag('code', {}, visibleText(fault))),
    paragraph(t('The site itself is not affected. Once the cause is gone, history catches up at the next change.')),
  );
}

export function recoveryCheck(moment: number, message: string): Check {
  return check(
    'recovery',
    t('Recovery'),
    moment < time() - 7 * 86400 ? 'good' : 'recommended',
    t('History has recovered from damage to its store'),
    paragraph(`${dateText(moment)}: ${visibleText(message)}`),
  );
}

export function definitionsCheck(problems: readonly Problem[]): Check {
  if (problems.length === 0) return check('definitions', t('Definitions'), 'good', t("History's definitions have no errors"));
  return check(
    'definitions',
    t('Definitions'),
    'critical',
    counted("History's definitions have %s error", "History's definitions have %s errors", problems.length),
    codeList(problems.map((problem) => describeProblem({ ...problem, path: withinSite(problem.path) }))),
  );
}

/** A total of 0 is unknown. */
export function unfinishedSnapshotCheck(done: number, total: number): Check {
  const count =
    total === 0
      ? counted('%s file is done.', '%s files are done.', done)
      : t('%1$s of about %2$s files are done.', numberText(done), numberText(total));
  return check(
    'snapshot',
    t('Snapshot'),
    'recommended',
    t('History is still taking its snapshot of the database'),
    total === 0 ? null : tag('progress', { value: `${done}`, max: `${total}`, 'aria-label': t('Snapshot') }),
    tag('p', {}, `${count} `, format(t('It goes on with each request. To finish it at once, run %s.'), command('init'))),
  );
}

function snapshotCheck(status: Status): Check {
  const snapshot = status.snapshot;
  if (snapshot !== null) return unfinishedSnapshotCheck(snapshot.done, snapshot.total);
  if (status.state !== 'tracking') return unfinishedSnapshotCheck(0, 0);
  const queued = status.queuedTables;
  return check(
    'snapshot',
    t('Snapshot'),
    'good',
    t('History has a complete snapshot of the database'),
    queued.length === 0 ? null : paragraph(t('These tables wait to be compared with it:')),
    codeList(queued),
  );
}

function storeCheck(status: Status): Check {
  const store = status.store;
  if (store === null) return check('store', t('Store'), 'critical', t('History has no store that it can read'));
  const size = t('History takes %1$s in %2$s', sizeText(store.bytes), counted('%s file', '%s files', store.files));
  if (store.waitingCommits === 0) return check('store', t('Store'), 'good', size);
  return check(
    'store',
    t('Store'),
    'recommended',
    counted('%s pushed commit waits to be applied', '%s pushed commits wait to be applied', store.waitingCommits),
    tag('p', {}, format(t('To bring pushed commits into the database, run %s.'), command('apply-changes')), ` ${size}.`),
  );
}

function verificationCheck(status: Status): Check {
  const last = status.lastVerification;
  const topic = t('Last verification');
  if (last === null) {
    const advice = format(t('WP-Cron compares them daily. To do so now, run %s.'), command('verify'));
    return check('verification', topic, 'good', t('History has not been compared with the database yet'), paragraph(advice));
  }
  if (last.differences === 0)
    return check('verification', topic, 'good', t('History matched the database on %s', dateText(last.time)));
  return check(
    'verification',
    topic,
    'recommended',
    counted(
      'History differed from the database in %s place',
      'History differed from the database in %s places',
      last.differences,
    ),
    paragraph(format(t('That was on %1$s. To record the differences, run %2$s.'), dateText(last.time), command('verify --fix'))),
  );
}

function tablesCheck(tables: readonly string[]): Check {
  if (tables.length === 0) return check('tables', t('Uncovered tables'), 'good', t("History's definitions cover every table"));
  return check(
    'tables',
    t('Uncovered tables'),
    'recommended',
    counted('%s table has no history', '%s tables have no history', tables.length),
    paragraph(t('No definition describes these tables, so changes to them are not recorded and cannot be undone.')),
    codeList(tables),
  );
}

function delayCheck(status: Status): Check {
  const keys = status.delayedKeys;
  if (keys.length === 0) return check('delays', t('Delayed keys'), 'good', t('No change waits for a later commit'));
  return check(
    'delays',
    t('Delayed keys'),
    'good',
    counted('%s change waits for a later commit', '%s changes wait for a later commit', keys.length),
    paragraph(t('These are written so often that history records them at intervals.')),
    codeList(keys),
  );
}

function check(id: string, topic: string, level: Level, finding: string, ...details: Content[]): Check {
  return { id, topic, level, finding, details: join(details) };
}

function withinSite(path: string): string {
  return path.startsWith(ABSPATH) ? path.slice(ABSPATH.length) : path;
}

function paragraph(content: Content): Html {
  return tag('p', {}, content);
}

function command(words: string): Html {
  return tag('code', {}, `php wp-content/db.php ${words}`);
}

function codeList(lines: readonly string[]): Html | null {
  const items = lines.slice(0, MOST_LISTED).map((line) => tag('code', {}, visibleText(line)));
  if (lines.length > MOST_LISTED) items.push(join([t('and %s more', numberText(lines.length - MOST_LISTED))]));
  return bulletList(items);
}
