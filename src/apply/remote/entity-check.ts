import type { Row } from '../../database/connection';
import type { Catalog } from '../../entities/catalog';
import type { EntityTable } from '../../entities/entity-table';
import { parseChildKey } from '../../entities/field-keys';
import { isMetaOf, META_KEY, META_VALUE } from '../../entities/table-layout';
import type { EntityFile, Value } from '../../formats/entity-file';
import { flatText } from '../../formats/flat-text';
import { readIni } from '../../formats/ini-reader';
import { IniSyntaxError } from '../../formats/ini-syntax-error';
import { nodeOf } from '../../formats/nodes';
import { withoutOmitted } from '../../formats/omitted';
import { isVpid } from '../../formats/portable-text';
import { sameNode } from '../../formats/same-value';
import { vpidsIn } from '../../formats/vpids';
import { columnOf, ownRow, plainKey } from './file-rows';
import { InvalidFileError } from '../refusals';
import type { TreeEntities } from './tree-entities';

/** Checks one incoming INI file. */
export class EntityCheck {
  constructor(
    private readonly catalog: Catalog,
    private readonly entities: TreeEntities,
    private readonly table: EntityTable,
    private readonly path: string,
    private readonly text: string,
  ) {}

  /** @throws InvalidFileError */
  run(): void {
    const file = this.parse();
    if ((this.table.hasVpids() && !isVpid(file.id)) || this.table.pathOf(file.id) !== this.path) {
      throw this.refusal('[', `the section [${file.id}] does not match the file's path.`);
    }
    const row = ownRow(this.table, file);
    this.checkRow(this.table, row, '[');
    if (!this.table.hasVpids()) this.checkVpids(file.id, null);
    for (const [key, value] of file.fields) {
      this.checkVpids(key, null);
      if (parseChildKey(key) === null) this.checkColumn(this.table, row, key, columnOf(this.table, key), value);
      else this.checkChild(file, key, value);
    }
    const targets = this.catalog.junctions(this.table).map((junction) => junction.target);
    for (const [name, links] of file.links) {
      for (const link of links) this.checkVpids(link.target, targets.find((target) => name === `vp_${target}`) ?? null);
    }
  }

  private parse(): EntityFile {
    try {
      return readIni(this.text);
    } catch (error) {
      if (error instanceof IniSyntaxError) throw new InvalidFileError(this.path, error.message);
      throw error;
    }
  }

  private checkChild(file: EntityFile, key: string, value: Value): void {
    const child = parseChildKey(key);
    if (child === null) return;
    const table = this.catalog
      .children(this.table)
      .find((candidate) => (child.entity === null ? isMetaOf(candidate, this.table) : candidate.entity === child.entity));
    if (table === undefined)
      throw this.refusal(`\n${key}`, `no definition on this site says where ${key} is stored. Install its plugin here first.`);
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
    if (rules.isSecret(trimmed)) throw this.refusal(place, `this ${table.entity} is a secret, which history must not hold.`);
    if (has_filter(rules.savingFilter()) && boolval(apply_filters(rules.savingFilter(), false, row, null))) return;
    throw this.refusal(place, `this ${table.entity} is one that the definitions on this site keep out of history.`);
  }

  private checkColumn(table: EntityTable, row: Row, key: string, column: string, value: Value): void {
    if (table.rules.ignoredColumns.includes(column)) throw this.refusal(`\n${key}`, `${column} is a secret or ignored column.`);
    if (table.rules.definition.secretPaths.length > 0) {
      const rules = table.rules.valueRules(row, column);
      if (rules.omitted.length > 0 && !sameNode(nodeOf(value), nodeOf(withoutOmitted(value, rules)))) {
        throw this.refusal(`\n${key}`, `${key} has a secret inside, which history must not hold.`);
      }
    }
    this.checkVpids(value, table.rules.references.get(column) ?? null);
  }

  private checkVpids(value: Value, expected: string | null): void {
    for (const vpid of vpidsIn(value)) {
      const found = this.entities.tableOf(vpid, this.table.siteId);
      if (found === null) throw this.refusal(vpid, `no file in that history has the VPID ${vpid}.`);
      if (expected !== null && found.entity !== expected) throw this.refusal(vpid, `the VPID ${vpid} is no ${expected}.`);
    }
  }

  /** At the line where `place` first occurs. */
  private refusal(place: string, reason: string): InvalidFileError {
    const found = this.text.indexOf(place);
    const offset = found === -1 ? this.text.indexOf(place.trim()) : found;
    const line = substr_count(this.text.slice(0, offset + 1), '\n') + 1;
    return new InvalidFileError(this.path, offset === -1 ? reason : `line ${line}: ${reason}`);
  }
}
