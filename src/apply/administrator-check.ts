import { quoteName, selectValues } from '../database/connection';
import type { Identities } from '../entities/identities';
import type { SiteData } from '../entities/site-data';
import type { Entry, EntityFile } from '../formats/entity-file';
import { entriesOf } from '../formats/nodes';
import { PREFIX_MARKER, withoutEscapes } from '../formats/portable-text';
import type { EntityBatch } from './difference';
import { titleOf } from './entity-blobs';
import { AdministratorError } from './refusals';

const MAIN_ROLES = `${PREFIX_MARKER}capabilities#1`;
const SUPER_ADMINS = 'site_admins#1';

/** Refuses a change that locks out the one who makes it, or everyone. */
export class AdministratorCheck {
  private readonly acting: string;
  /** VPID → login of those who stop administering the main site. */
  private readonly leaving = new Map<string, string>();
  private hasSuccessor = false;

  /** `actingUserId` is 0 for nobody. */
  constructor(
    private readonly data: SiteData,
    private readonly identities: Identities,
    private readonly actingUserId: number,
  ) {
    this.acting = actingUserId === 0 ? '' : identities.find('users', `${actingUserId}`).vpid;
  }

  check(batch: EntityBatch): void {
    for (const change of batch.changes) {
      if (batch.table.entity === 'user') this.checkUser(change.id, change.before, change.after);
      else if (batch.table.entity === 'site') this.checkNetwork(change.before, change.after);
    }
  }

  refuseIfNoneIsLeft(): void {
    if (this.leaving.size === 0 || this.hasSuccessor) return;
    const connection = this.data.connection;
    const prefix = this.data.catalog.basePrefix;
    const leaving = new Set([...this.identities.byVpids([...this.leaving.keys()]).values()].map((identity) => identity.id));
    const administrators = selectValues(
      connection,
      `SELECT user_id FROM ${quoteName(`${prefix}usermeta`)} JOIN ${quoteName(`${prefix}users`)} ON ID = user_id
       WHERE meta_key = ${connection.quote(`${prefix}capabilities`)} AND meta_value LIKE '%"administrator";%'`,
    );
    if (administrators.every((id) => leaving.has(id))) throw new AdministratorError([...this.leaving.values()][0] ?? '', false);
  }

  private checkUser(vpid: string, before: EntityFile | null, after: EntityFile | null): void {
    if (isAdministrator(after, MAIN_ROLES)) this.hasSuccessor = true;
    if (before === null) return;
    const lost = [...before.fields.keys()]
      .filter((key) => key.startsWith(PREFIX_MARKER) && key.endsWith('capabilities#1'))
      .filter((key) => isAdministrator(before, key) && !isAdministrator(after, key));
    // A network's administrator keeps every right without a role on its sites.
    const needsRole = !this.data.catalog.isNetwork || !is_super_admin(this.actingUserId);
    if (vpid === this.acting && (after === null || (lost.length > 0 && needsRole)))
      throw new AdministratorError(titleOf(before), true);
    if (lost.includes(MAIN_ROLES)) this.leaving.set(vpid, titleOf(before));
  }

  private checkNetwork(before: EntityFile | null, after: EntityFile | null): void {
    const remaining = superAdmins(after);
    const lost = superAdmins(before).filter((login) => !remaining.includes(login));
    if (lost.length === 0) return;
    const users = quoteName(`${this.data.catalog.basePrefix}users`);
    const acting = selectValues(this.data.connection, `SELECT user_login FROM ${users} WHERE ID = ${this.actingUserId}`)[0];
    if (acting !== undefined && lost.includes(acting)) throw new AdministratorError(acting, true);
    if (remaining.length === 0) throw new AdministratorError(lost[0] ?? '', false);
  }
}

function entriesAt(file: EntityFile | null, key: string): readonly Entry[] {
  const value = file?.fields.get(key) ?? null;
  return value === null || typeof value === 'string' ? [] : entriesOf(value.root);
}

function isAdministrator(file: EntityFile | null, key: string): boolean {
  return entriesAt(file, key).some((entry) => entry.key === 'administrator');
}

function superAdmins(file: EntityFile | null): readonly string[] {
  const logins: string[] = [];
  for (const entry of entriesAt(file, SUPER_ADMINS)) {
    const node = entry.node;
    if (node.type === 'string') logins.push(withoutEscapes(node.text));
  }
  return logins;
}
