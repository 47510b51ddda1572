import { DELETED, type Identities, type Identity } from '../entities/identities';
import type { EntityFile } from '../formats/entity-file';
import { isVpid, VPID_LENGTH } from '../formats/portable-text';
import type { VpidResolver } from '../formats/reference-rules';
import { vpidsIn } from '../formats/vpids';

const REMEMBERED = 20000;

/** Gives this database's IDs for VPIDs. That of a deleted row is the number it had, as WordPress would have left it. */
export class LocalIds implements VpidResolver {
  private readonly known = new Map<string, Identity | null>();

  constructor(private readonly identities: Identities) {}

  prefetch(vpids: readonly string[]): void {
    if (this.known.size > REMEMBERED) this.known.clear();
    const missing = [...new Set(vpids)].filter((vpid) => !this.known.has(vpid));
    if (missing.length === 0) return;
    const found = this.identities.byVpids(missing);
    for (const vpid of missing) this.known.set(vpid, found.get(vpid) ?? null);
  }

  identityOf(vpid: string): Identity | null {
    if (!this.known.has(vpid)) this.prefetch([vpid]);
    return this.known.get(vpid) ?? null;
  }

  idOf(vpid: string): string | null {
    const identity = this.identityOf(vpid);
    if (identity === null) return null;
    // A number that another row has taken since would mean that row.
    const isTaken = identity.state === DELETED && this.identities.find(identity.scope, identity.id).state !== DELETED;
    return isTaken ? '0' : identity.id;
  }
}

/** Every VPID that the file holds anywhere, its own included. */
export function vpidsOfFile(file: EntityFile): readonly string[] {
  const vpids: string[] = isVpid(file.id) ? [file.id] : [...vpidsIn(file.id)];
  for (const [key, value] of file.fields) {
    if (key.length > VPID_LENGTH) for (const vpid of vpidsIn(key)) vpids.push(vpid);
    if (typeof value === 'string' && value.length < VPID_LENGTH) continue;
    for (const vpid of vpidsIn(value)) vpids.push(vpid);
  }
  for (const links of file.links.values()) {
    for (const link of links) if (isVpid(link.target)) vpids.push(link.target);
  }
  return vpids;
}
