import type { Action } from '../history/commit-message';

const UNITS: readonly string[] = ['KB', 'MB', 'GB', 'TB'];

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function shortId(commit: string): string {
  return commit.slice(0, 10);
}

/** As in a `VP-Action` line. */
export function actionText(action: Action): string {
  return `${action.scope}/${action.name}${action.id === '' ? '' : `/${action.id}`}`;
}

/** ISO 8601, with the offset of the site's time zone. */
export function exactTime(moment: number): string {
  const text = wp_date('c', moment);
  return text === false ? '' : text;
}

/** In the site's time zone. */
export function localTime(moment: number): string {
  const text = wp_date('Y-m-d H:i:s', moment);
  return text === false ? '' : text;
}

export function readableSize(bytes: number): string {
  let unit = 0;
  let divisor = 1024;
  for (; bytes >= divisor * 1024 && unit < UNITS.length - 1; unit++) divisor *= 1024;
  return `${(bytes / divisor).toFixed(1)} ${UNITS[unit] ?? ''}`;
}
