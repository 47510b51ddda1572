import { isPackingOverdue, needsPacking, packLoose } from '../git/packing';
import type { Deadline } from '../platform/deadline';
import type { Store } from '../store/store';
import { isCron } from './request-origin';

/** WordPress has hourly events, so a working cron comes by at least this often. */
const CRON_GAP = 7200;

/** Packing costs more than the commits did, so it is cron's job. Other requests step in when cron does not keep up. */
export function packIfNeeded(store: Store, deadline: Deadline): void {
  const repository = store.repository();
  const marker = store.workFile('cron');
  if (isCron()) quietly(touch(marker));
  const lastCron = quietly(filemtime(marker));
  const isOurJob = isCron() || lastCron === false || lastCron < time() - CRON_GAP;
  if (isOurJob ? needsPacking(repository) : isPackingOverdue(repository)) packLoose(repository, deadline);
}
