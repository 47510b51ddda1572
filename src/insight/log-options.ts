// The sampling rate and the expiry, as people write them.
import { Store } from '../store/store';
import { EVERY_REQUEST, switchOn } from './log-switch';

export const DEFAULT_EXPIRY = '1d';

const PERCENT = 10000;
const LONGEST = 31536000;
const UNITS: ReadonlyMap<string, number> = new Map([
  ['s', 1],
  ['m', 60],
  ['h', 3600],
  ['d', 86400],
]);

/** From `10%` or `0.1`, in millionths. Null unless it is above nothing and at most everything. */
export function parseRate(text: string): number | null {
  const parts = /^(\d{0,3})(?:\.(\d{1,6}))? ?(%?)$/.exec(text.trim());
  if (parts === null) return null;
  const millionths = parseInt(`0${parts[1] ?? ''}${(parts[2] ?? '').padEnd(6, '0')}`, 10);
  const rate = (parts[3] ?? '') === '%' ? Math.floor(millionths / 100) : millionths;
  return rate > 0 && rate <= EVERY_REQUEST ? rate : null;
}

/** From `90s`, `30m`, `2h` or `7d`, in seconds. Null unless it is between a second and a year. */
export function parseExpiry(text: string): number | null {
  const parts = /^(\d{1,8}) ?([smhd])$/.exec(text.trim().toLowerCase());
  const seconds = parts === null ? 0 : parseInt(parts[1] ?? '', 10) * (UNITS.get(parts[2] ?? '') ?? 0);
  return seconds > 0 && seconds <= LONGEST ? seconds : null;
}

export function rateText(rate: number): string {
  return `${(rate / PERCENT).toFixed(4).replace(/\.?0+$/, '')}%`;
}

export function enableLog(rate: number, seconds: number): void {
  // This puts the guard files in place, and fails now if the log could not be written later.
  Store.open();
  switchOn({ rate, expiresAt: time() + seconds });
}
