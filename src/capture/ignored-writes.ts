import { isIntegerColumn, type TableShape } from '../database/table-shape';
import type { EntityRules } from '../entities/entity-rules';
import type { IgnoredRows } from '../entities/ignored-rows';
import type { Assignment, Insert, Target } from '../sql/statement';
import { changesOthers, contestedKeys, type InsertedRow } from './inserted-rows';
import { comparedText } from './literals';

// Most writes of a live site go to ignored rows. These functions recognise them from the statement alone.

export function insertsOnlyIgnored(
  rules: IgnoredRows | null,
  shape: TableShape,
  insert: Insert,
  rows: readonly InsertedRow[],
): boolean {
  if (rules === null || has_filter(rules.savingFilter())) return false;
  const altered = insert.assignments
    .filter((assignment) => !assignment.takesInsertedValue)
    .map((assignment) => assignment.column);
  for (const row of rows) {
    if (!isIgnoredBy(rules, row, rules.ignored.columns)) return false;
    if (!changesOthers(insert)) continue;
    // The row that it collides with has nothing in common with it but that key.
    for (const key of contestedKeys(row, shape)) {
      if (
        key.isPartial ||
        !isIgnoredBy(
          rules,
          row,
          key.columns.filter((column) => !altered.includes(column)),
        )
      )
        return false;
    }
  }
  return true;
}

export function modifiesOnlyIgnored(rules: IgnoredRows | null, shape: TableShape, target: Target): boolean {
  if (rules === null || has_filter(rules.savingFilter())) return false;
  const fixed = new Map<string, string | null>();
  for (const [column, literals] of target.equalities) {
    if (isAssigned(target.assignments, column) || !rules.ignored.columns.includes(column)) continue;
    const texts = literals.map((literal) => comparedText(shape.columns.get(column), literal));
    if (texts.length === 1) fixed.set(column, texts[0] ?? null);
    else if (texts.every((text) => rules.ignored.matches(new Map([[column, text]])))) return true;
  }
  if (rules.ignored.matches(fixed)) return true;
  for (const [column, prefix] of target.prefixes) {
    if (!isAssigned(target.assignments, column) && rules.ignored.matchesPrefix(column, prefix)) return true;
  }
  return false;
}

/** No file holds a computed number, such as a term's count, which WordPress rewrites at each save of a post. */
export function setsOnlyCounts(rules: EntityRules | null, shape: TableShape, target: Target): boolean {
  if (rules === null || target.assignments.length === 0) return false;
  for (const assignment of target.assignments) {
    const name = assignment.column;
    const column = shape.columns.get(name);
    if (column === undefined || (rules.definition.ignoredColumns.get(column.name) ?? null) === null) return false;
    const isUsed = name === rules.keyColumn || rules.references.has(name) || rules.ignored.columns.includes(name);
    if (isUsed || !isIntegerColumn(column)) return false;
  }
  // The server may change other columns along with it.
  return !has_filter(rules.savingFilter()) && !/ON UPDATE|GENERATED/i.test(shape.createTable);
}

export function isAssigned(assignments: readonly Assignment[], column: string): boolean {
  return assignments.some((assignment) => assignment.column === column);
}

function isIgnoredBy(rules: IgnoredRows, row: InsertedRow, columns: readonly string[]): boolean {
  const known = new Map<string, string | null>();
  for (const column of columns) {
    const literal = row.get(column)?.literal ?? null;
    if (literal !== null && literal.type === 'string') known.set(column, literal.text);
  }
  return rules.ignored.matches(known);
}
