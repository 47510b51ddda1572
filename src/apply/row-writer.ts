import type { Row } from '../database/connection';
import { DELETED, type Identities } from '../entities/identities';
import { isProtected, PASSWORD_COLUMN } from '../entities/protected-posts';
import type { SiteData } from '../entities/site-data';
import type { TableLayout } from '../entities/table-layout';
import type { EntityFile } from '../formats/entity-file';
import { UnknownMarkerError, UnknownVpidError } from '../formats/unknown-token-errors';
import { changedColumns } from './child-rows';
import { ChildWriter } from './child-writer';
import type { Difference, EntityChange } from './difference';
import { LinkWriter } from './link-writer';
import { LocalIds, vpidsOfFile } from './local-ids';
import { InvalidFileError } from './refusals';
import { columnsOf, RowDecoder } from './row-decoder';
import type { Statements } from './statements';
import type { TouchedRows } from './touched-rows';

interface KeyedChange {
  readonly key: string;
  readonly change: EntityChange;
}

/**
 * Writes changed files of one table to their rows. Only the fields that differ between the two files are written, and
 * writing them twice does no harm.
 */
export class RowWriter {
  private readonly ids: LocalIds;
  private readonly decoder: RowDecoder;

  constructor(
    private readonly data: SiteData,
    private readonly identities: Identities,
    private readonly statements: Statements,
    private readonly difference: Difference,
    private readonly touched: TouchedRows,
    private readonly layout: TableLayout,
  ) {
    this.ids = new LocalIds(identities);
    this.decoder = new RowDecoder(data.codec(layout.table.siteId), this.ids);
  }

  /** Ignored child rows go with their owner: a user's sessions must not wait for the next one with that ID. */
  remove(changes: readonly EntityChange[]): void {
    const table = this.layout.table;
    const keyed = this.withKeys(changes);
    const rows = this.data.rowsByKey(
      table,
      keyed.map((item) => item.key),
    );
    const leaving = keyed.filter((item) => !this.isLocalOnly(rows.get(item.key)));
    const keys = leaving.map((item) => item.key);
    this.writeLinks(leaving);
    for (const child of this.data.children(table)) {
      this.statements.remove(child.table.name, child.shape, child.table.rules.parentColumn ?? '', keys, '');
    }
    this.statements.remove(table.name, this.layout.shape, table.rules.keyColumn, keys, '');
    for (const item of leaving) {
      this.touched.row(table, item.key, rows.get(item.key) ?? null, null);
      if (table.hasVpids()) this.identities.put({ vpid: item.change.id, scope: table.scope, id: item.key, state: DELETED });
    }
  }

  write(changes: readonly EntityChange[]): void {
    const table = this.layout.table;
    const keyed = this.withKeys(changes);
    const keys = keyed.map((item) => item.key);
    const rows = this.data.rowsByKey(table, keys);
    const children = this.data
      .children(table)
      .filter((child) => !this.difference.keeps(child.table.name))
      .map((child) => new ChildWriter(this.data, this.statements, this.decoder, child, table, keys));
    const written: KeyedChange[] = [];
    for (const item of keyed) {
      try {
        if (!this.writeRow(item.key, item.change, rows.get(item.key))) continue;
        for (const child of children) child.write(item.key, item.change);
        written.push(item);
      } catch (error) {
        const isUnknown = error instanceof UnknownVpidError || error instanceof UnknownMarkerError;
        if (isUnknown && error instanceof Error) throw new InvalidFileError(item.change.path, error.message);
        throw error;
      }
    }
    this.writeLinks(written);
    this.statements.flush();
  }

  /** False if the definitions in force keep the row out of history. */
  private writeRow(key: string, change: EntityChange, local: Row | undefined): boolean {
    const table = this.layout.table;
    const file = change.after;
    if (file === null || this.isLocalOnly(local)) return false;
    const portable = columnsOf(this.layout, file.fields);
    const decoded = this.decoder.row(new Map<string, string | null>([[table.rules.keyColumn, key]]), portable);
    if (local === undefined) {
      if (!this.data.isSaved(this.layout, decoded)) return false;
      this.statements.insert(table.name, this.layout.shape, this.withLocks(decoded, file, null));
    } else {
      const whole = this.decoder.withSecrets(this.layout, decoded, portable, local);
      const columns =
        change.before === null ? [...portable.keys()] : changedColumns(columnsOf(this.layout, change.before.fields), portable);
      const values = new Map<string, string | null>();
      for (const column of columns) values.set(column, whole.get(column) ?? null);
      this.statements.update(table.name, this.layout.shape, table.rules.keyColumn, local, this.withLocks(values, file, local));
    }
    this.touched.row(table, key, local ?? null, decoded);
    return true;
  }

  /** Where a password is needed and history has none, one that nobody knows takes its place. */
  private withLocks(values: Row, file: EntityFile, local: Row | null): Row {
    const entity = this.layout.table.entity;
    const needsLock = entity === 'user' || (entity === 'post' && isProtected(file));
    const column = entity === 'user' ? 'user_pass' : PASSWORD_COLUMN;
    if (!needsLock || (local?.get(column) ?? '') !== '' || !this.layout.shape.columns.has(column)) return values;
    const row = new Map(values);
    row.set(column, `*${bin2hex(random_bytes(12))}`);
    this.touched.lock(entity, file);
    return row;
  }

  private writeLinks(items: readonly KeyedChange[]): void {
    const table = this.layout.table;
    for (const junction of this.data.catalog.junctions(table)) {
      if (this.difference.keeps(table.prefix + junction.table)) continue;
      const writer = new LinkWriter(
        this.data,
        this.statements,
        this.decoder,
        this.layout,
        junction,
        items.map((item) => item.key),
      );
      const target = this.data.catalog.table(junction.target, table.siteId);
      for (const item of items) {
        const ids = writer.write(item.key, item.change);
        if (target !== null) this.touched.linked(target, ids);
      }
    }
  }

  /** Such as this site's own `siteurl`, which an old or foreign tree may have a file for. */
  private isLocalOnly(row: Row | undefined): boolean {
    return row !== undefined && !this.layout.table.hasVpids() && !this.data.isSaved(this.layout, row);
  }

  private withKeys(changes: readonly EntityChange[]): readonly KeyedChange[] {
    const table = this.layout.table;
    const vpids: string[] = [];
    for (const change of changes) {
      const file = change.after ?? change.before;
      if (file !== null) for (const vpid of vpidsOfFile(file)) vpids.push(vpid);
    }
    this.ids.prefetch(vpids);
    const keyed: KeyedChange[] = [];
    for (const change of changes) {
      const identity = table.hasVpids() ? this.ids.identityOf(change.id) : null;
      if (!table.hasVpids()) keyed.push({ key: this.decoder.key(change.id), change });
      else if (identity !== null && identity.state !== DELETED) keyed.push({ key: identity.id, change });
    }
    return keyed;
  }
}
