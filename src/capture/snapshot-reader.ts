import { type Connection, DatabaseError } from '../database/connection';
import { keepingRowCount } from './row-count';
import type { SiteSession } from './site-session';

/** Picks the connection for one statement's snapshots. Most statements need none, so it reads their text only when asked. */
export class SnapshotReader {
  private seesCounts: boolean | null = null;

  /** `isAsked`: the site may ask about its last statement, whatever this one says. */
  constructor(
    private readonly session: SiteSession,
    private readonly sql: string,
    private readonly isAsked: boolean,
  ) {}

  connection(): Connection {
    return this.session.reader(this.mayAskCounts());
  }

  /** For a snapshot that can be done without: refuses, where the site would notice it. */
  unnoticed(): Connection {
    if (this.wouldBeNoticed()) throw new DatabaseError('No connection can read unnoticed');
    return this.connection();
  }

  /** For snapshots that have to be taken: covers their trace, where the site would notice them. */
  discreetly(snapshots: () => void): void {
    if (this.wouldBeNoticed()) keepingRowCount(this.connection(), snapshots);
    else snapshots();
  }

  isElsewhere(): boolean {
    return this.session.readsElsewhere(this.mayAskCounts());
  }

  /** Whether the site would notice a query of ours on its connection. */
  mayAskCounts(): boolean {
    if (this.isAsked) return true;
    if (this.seesCounts === null) this.seesCounts = seesEarlierCounts(this.sql);
    return this.seesCounts;
  }

  private wouldBeNoticed(): boolean {
    return this.session.locksOthersOut() && this.mayAskCounts();
  }
}

/** It asks about the statement before it, or wpdb may refuse its text and so leave that one the server's last. */
function seesEarlierCounts(sql: string): boolean {
  return (sql.length < 4000 && /(?:ROW_COUNT|FOUND_ROWS)\s*\(/i.test(sql)) || quietly(preg_match('//u', sql)) !== 1;
}
