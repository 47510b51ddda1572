import type { Ledger } from '../../database/ledger';
import type { Session } from '../../history/session';
import { VpidRenaming } from './vpid-renaming';

const KEY = 'renamed';

/** Notes that rows have taken over the VPIDs of their twins on another site. */
export function noteFormerVpids(ledger: Ledger, aliases: ReadonlyMap<string, string>): void {
  const current = new Map(aliases);
  for (const [former, later] of formerVpids(ledger)) current.set(former, aliases.get(later) ?? later);
  const pairs: string[] = [];
  for (const [former, now] of current) {
    if (former !== now) pairs.push(`${former}-${now}`);
  }
  ledger.set(KEY, pairs.join('.'));
}

/**
 * An older tree with the VPIDs that its rows have today, so that going back to it does not replace a user by a copy
 * without a password. Only the files that differ from `other` are looked at.
 */
export function withCurrentVpids(session: Session, tree: string, other: string): string {
  return new VpidRenaming(session.heads.repository.objects, session.data.catalog, formerVpids(session.ledger)).inTree(
    tree,
    other,
  );
}

function formerVpids(ledger: Ledger): ReadonlyMap<string, string> {
  const aliases = new Map<string, string>();
  for (const pair of ledger.get(KEY).split('.')) {
    if (pair !== '') aliases.set(pair.slice(0, 32), pair.slice(33));
  }
  return aliases;
}
