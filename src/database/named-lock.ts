import { type Connection, selectValues } from './connection';

/** One of the database server's locks, which it releases when the connection ends. */
export class NamedLock {
  private constructor(
    private readonly connection: Connection,
    private readonly quotedName: string,
  ) {}

  /** Null if another connection still holds it after that time. */
  static acquire(connection: Connection, name: string, waitMilliseconds: number): NamedLock | null {
    const quotedName = quotedLockName(connection, name);
    const answer = selectValues(connection, `SELECT GET_LOCK(${quotedName}, ${Math.ceil(waitMilliseconds / 1000)})`)[0];
    return answer === '1' ? new NamedLock(connection, quotedName) : null;
  }

  static isHeld(connection: Connection, name: string): boolean {
    return selectValues(connection, `SELECT IS_FREE_LOCK(${quotedLockName(connection, name)})`)[0] === '0';
  }

  release(): void {
    try {
      this.connection.execute(`DO RELEASE_LOCK(${this.quotedName})`);
    } catch {
      // A lost connection has released it.
    }
  }
}

/** Names are shared by all databases of a server, and at most 64 characters long. Newer MySQL has no MD5 or SHA1. */
function quotedLockName(connection: Connection, name: string): string {
  return `CONCAT('vpdb-', SHA2(CONCAT(DATABASE(), ${connection.quote(` ${name}`)}), 224))`;
}
