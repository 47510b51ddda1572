import type { Row } from '../../database/connection';
import type { Catalog } from '../../entities/catalog';
import type { EntityTable } from '../../entities/entity-table';
import { type ChildKey, parseChildKey } from '../../entities/field-keys';
import { isMetaOf, META_KEY, META_VALUE } from '../../entities/table-layout';
import type { EntityFile, Value } from '../../formats/entity-file';
import { flatText } from '../../formats/flat-text';
import { nodeOf } from '../../formats/nodes';
import { withoutOmitted } from '../../formats/omitted';
import { isVpid, VPID_LENGTH } from '../../formats/portable-text';
import { sameNode } from '../../formats/same-value';
import { vpidsIn } from '../../formats/vpids';
import { columnOf, ownRow, plainKey } from './file-rows';
import type { TreeEntities } from './tree-entities';

export class EntityFault extends Error {
  constructor(
    private readonly place: string,
    reason: string,
  ) {
    super(reason);
  }

  /** With the line where the place first occurs in the file's text. */
  reasonIn(text: string): string {
    const found = text.indexOf(this.place);
    const offset = found === -1 ? text.indexOf(this.place.trim()) : found;
    return offset === -1 ? this.message : `line ${substr_count(text.slice(0, offset + 1), '\n') + 1}: ${this.message}`;
  }
}

/** Checks one table's incoming INI files. */
export class EntityCheck {
  private readonly children: readonly EntityTable[];
  private readonly meta: EntityTable | undefined;
  /** The name of a list of links → the entity that it links to. */
  private readonly linkTargets = new Map<string, string>();

  constructor(
    catalog: Catalog,
    private readonly entities: TreeEntities,
    private readonly table: EntityTable,
  ) {
    this.children = catalog.children(table);
    this.meta = this.children.find((child) => isMetaOf(child, table));
    for (const junction of catalog.junctions(table)) this.linkTargets.set(`vp_${junction.target}`, junction.target);
  }

  /** @throws EntityFault */
  run(path: string, file: EntityFile): void {
    if ((this.table.hasVpids() && !isVpid(file.id)) || this.table.pathOf(file.id) !== path) {
      throw new EntityFault('[', `the section [${file.id}] does not match the file's path.`);
    }
    const row = ownRow(this.table, file);
    this.checkRow(this.table, row, '[');
    if (!this.table.hasVpids()) this.checkVpids(file.id, null);
    for (const [key, value] of file.fields) {
      if (key.length >= VPID_LENGTH) this.checkVpids(key, null);
      const child = parseChildKey(key);
      if (child === null) this.checkColumn(this.table, row, key, columnOf(this.table, key), value);
      else this.checkChild(file, key, child, value);
    }
    for (const [name, links] of file.links) {
      for (const link of links) this.checkVpids(link.target, this.linkTargets.get(name) ?? null);
    }
  }

  private checkChild(file: EntityFile, key: string, child: ChildKey, value: Value): void {
    const table = child.entity === null ? this.meta : this.children.find((candidate) => candidate.entity === child.entity);
    if (table === undefined)
      throw new EntityFault(`\n${key}`, `no definition on this site says where ${key} is stored. Install its plugin here first.`);
    const row = new Map<string, string | null>();
    if (child.entity === null) {
      row.set(META_KEY, plainKey(table, child.label));
      row.set(META_VALUE, flatText(value));
    } else {
      const start = key.slice(0, key.length - rawurlencode(child.column ?? '').length);
      for (const [other, sibling] of file.fields) {
        if (other.startsWith(start)) row.set(columnOf(table, rawurldecode(other.slice(start.length))), flatText(sibling));
      }
    }
    this.checkRow(table, row, `\n${key}`);
    this.checkColumn(table, row, key, child.column === null ? META_VALUE : columnOf(table, child.column), value);
  }

  /** A plugin's filter may let an ignored row in, but no secret one. */
  private checkRow(table: EntityTable, row: Row, place: string): void {
    const rules = table.rules;
    // The database finds a row under its key with spaces after it as well.
    const trimmed = new Map(row);
    for (const column of [rules.keyColumn, META_KEY]) {
      const key = row.get(column) ?? '';
      if (key.endsWith(' ')) trimmed.set(column, key.trimEnd());
    }
    if (!rules.ignored.matches(trimmed)) return;
    if (rules.isSecret(trimmed)) throw new EntityFault(place, `this ${table.entity} is a secret, which history must not hold.`);
    if (has_filter(rules.savingFilter()) && boolval(apply_filters(rules.savingFilter(), false, row, null))) return;
    throw new EntityFault(place, `this ${table.entity} is one that the definitions on this site keep out of history.`);
  }

  private checkColumn(table: EntityTable, row: Row, key: string, column: string, value: Value): void {
    if (table.rules.ignoredColumns.includes(column))
      throw new EntityFault(`\n${key}`, `${column} is a secret or ignored column.`);
    if (table.rules.definition.secretPaths.length > 0) {
      const rules = table.rules.valueRules(row, column);
      if (rules.omitted.length > 0 && !sameNode(nodeOf(value), nodeOf(withoutOmitted(value, rules)))) {
        throw new EntityFault(`\n${key}`, `${key} has a secret inside, which history must not hold.`);
      }
    }
    if (typeof value === 'string' && value.length < VPID_LENGTH) return;
    this.checkVpids(value, table.rules.references.get(column) ?? null);
  }

  private checkVpids(value: Value, expected: string | null): void {
    for (const vpid of vpidsIn(value)) {
      const found = this.entities.tableOf(vpid, this.table.siteId);
      if (found === null) throw new EntityFault(vpid, `no file in that history has the VPID ${vpid}.`);
      if (expected !== null && found.entity !== expected) throw new EntityFault(vpid, `the VPID ${vpid} is no ${expected}.`);
    }
  }
}
