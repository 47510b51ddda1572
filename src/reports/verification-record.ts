import type { Ledger } from '../database/ledger';
import { readFile, replaceFile } from '../platform/files';
import type { Store } from '../store/store';

export interface VerificationRecord {
  readonly time: number;
  /** Those that were left as they are. */
  readonly differences: number;
}

export function recordVerification(store: Store, differences: number): void {
  replaceFile(store.workFile('verified'), `${time()} ${differences}\n`);
}

/** By `verify` or by the daily comparison, whichever came last. */
export function lastVerification(store: Store, ledger: Ledger | null): VerificationRecord | null {
  const audited = ledger?.getNumber('audited') ?? 0;
  const parts = /^(\d{1,15}) (\d{1,15})\n/.exec(readFile(store.workFile('verified')) ?? '');
  const verified = parts === null ? 0 : parseInt(parts[1] ?? '0', 10);
  if (parts !== null && verified >= audited) return { time: verified, differences: parseInt(parts[2] ?? '0', 10) };
  return audited === 0 ? null : { time: audited, differences: 0 };
}
