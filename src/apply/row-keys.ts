import type { EntityKey, EntityTable } from '../entities/entity-table';
import { DELETED, type Identities } from '../entities/identities';
import type { SiteData } from '../entities/site-data';
import { UnknownMarkerError, UnknownVpidError } from '../formats/unknown-token-errors';
import type { BlobChange, Difference } from './difference';
import { LocalIds } from './local-ids';

/** The rows that these files stand for here. A file whose row has no ID is left out. */
export function keysOf(
  data: SiteData,
  identities: Identities,
  difference: Difference,
  table: EntityTable,
  changes: readonly BlobChange[],
): readonly EntityKey[] {
  const keys: EntityKey[] = [];
  if (table.hasVpids()) {
    for (const identity of identities.byVpids(changes.map((change) => change.name)).values()) {
      if (identity.state !== DELETED && identity.scope === table.scope) keys.push({ table, key: identity.id });
    }
    return keys;
  }
  const ids = new LocalIds(identities);
  for (const batch of difference.parse(table, changes)) {
    for (const change of batch.changes) {
      try {
        keys.push({ table, key: data.codec(table.siteId).keyFromPortable(change.id, ids) });
      } catch (error) {
        if (!(error instanceof UnknownVpidError) && !(error instanceof UnknownMarkerError)) throw error;
      }
    }
  }
  return keys;
}

/** The IDs of the rows that these files' removal deletes. */
export function leavingIds(identities: Identities, table: EntityTable, changes: readonly BlobChange[]): readonly string[] {
  const vpids = changes.filter((change) => change.after === null).map((change) => change.name);
  if (!table.hasVpids() || vpids.length === 0) return [];
  return [...identities.byVpids(vpids).values()]
    .filter((identity) => identity.scope === table.scope)
    .map((identity) => identity.id);
}
