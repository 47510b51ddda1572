import type { Ledger } from '../database/ledger';

export interface Recovery {
  readonly time: number;
  readonly message: string;
}

/** The last time that history fell back to an earlier commit after damage. */
export function lastRecovery(ledger: Ledger | null): Recovery | null {
  const parts = /^(\d{1,15}) (.*)$/s.exec(ledger?.get('recovery') ?? '');
  return parts === null ? null : { time: parseInt(parts[1] ?? '0', 10), message: parts[2] ?? '' };
}
