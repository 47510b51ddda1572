import { type Connection, DatabaseError, quoteName, selectValues } from '../../database/connection';
import { Ledger } from '../../database/ledger';
import { NamedLock } from '../../database/named-lock';
import type { WorkLog } from '../work-log';

const PAGE = 500;
/** Far below the smallest max_allowed_packet in use. */
const PART_BYTES = 500000;

/**
 * A request's rows in the queue table. Its notes are stored before its statements run, on a connection of its own, so
 * that they outlive a rollback or a crash. That connection holds a lock for as long as the request lives.
 */
export class QueuedRequest implements WorkLog {
  private parts = 0;

  private constructor(
    private readonly connection: Connection,
    private readonly prefix: string,
    private readonly id: string,
    private readonly lock: NamedLock | null,
  ) {}

  static create(ownConnection: Connection, prefix: string): QueuedRequest {
    const id = `${Date.now()}-${bin2hex(random_bytes(8))}`;
    return new QueuedRequest(ownConnection, prefix, id, NamedLock.acquire(ownConnection, id, 0));
  }

  /** The requests that have added their files, in the order in which they read them. */
  static *rendered(connection: Connection, prefix: string): Generator<QueuedRequest> {
    const sql = `SELECT request FROM ${tableName(prefix)} WHERE part = 0 AND place > 0 ORDER BY place LIMIT ${PAGE}`;
    for (let ids = selectValues(connection, sql); ids.length > 0; ids = selectValues(connection, sql)) {
      for (const id of ids) yield new QueuedRequest(connection, prefix, id, null);
    }
  }

  /** The requests that have ended with nothing but notes, oldest first. */
  static *abandoned(connection: Connection, prefix: string): Generator<QueuedRequest> {
    for (const id of selectValues(
      connection,
      `SELECT request FROM ${tableName(prefix)} WHERE part = 0 AND place = 0 ORDER BY request`,
    )) {
      if (!NamedLock.isHeld(connection, id)) yield new QueuedRequest(connection, prefix, id, null);
    }
  }

  /** For looking at them: some may still be running. */
  static all(connection: Connection, prefix: string): readonly QueuedRequest[] {
    const ids = selectValues(connection, `SELECT request FROM ${tableName(prefix)} WHERE part = 0`);
    return ids.map((id) => new QueuedRequest(connection, prefix, id, null));
  }

  static count(connection: Connection, prefix: string): number {
    return parseInt(selectValues(connection, `SELECT COUNT(*) FROM ${tableName(prefix)} WHERE part = 0`)[0] ?? '0', 10);
  }

  append(lines: string): void {
    try {
      this.insert(this.connection, lines);
    } catch (error) {
      if (!(error instanceof DatabaseError) || !error.isMissingTable()) throw error;
      Ledger.open(this.connection, this.prefix).createTables();
      this.insert(this.connection, lines);
    }
  }

  /** Adds the last lines and takes the next place in line, both in the ledger's transaction. */
  finish(ledger: Ledger, lines: string): void {
    const place = ledger.getNumber('queued') + 1;
    ledger.set('queued', `${place}`);
    ledger.write(`UPDATE ${tableName(this.prefix)} SET place = ${place} WHERE ${this.condition()} AND part = 0`);
    this.insert(ledger.connection, lines);
  }

  read(): string {
    return selectValues(
      this.connection,
      `SELECT notes FROM ${tableName(this.prefix)} WHERE ${this.condition()} ORDER BY part`,
    ).join('');
  }

  remove(): void {
    this.connection.execute(`DELETE FROM ${tableName(this.prefix)} WHERE ${this.condition()}`);
    this.release();
  }

  release(): void {
    if (this.lock !== null) this.lock.release();
  }

  private insert(connection: Connection, lines: string): void {
    for (let start = 0; start < lines.length; start += PART_BYTES) {
      const row = `${connection.quote(this.id)}, ${this.parts}, 0, ${connection.quote(lines.slice(start, start + PART_BYTES))}`;
      connection.execute(`INSERT INTO ${tableName(this.prefix)} (request, part, place, notes) VALUES (${row})`);
      this.parts++;
    }
  }

  private condition(): string {
    return `request = ${this.connection.quote(this.id)}`;
  }
}

function tableName(prefix: string): string {
  return quoteName(`${prefix}vpdb_queue`);
}
