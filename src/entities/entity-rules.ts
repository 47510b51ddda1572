import type { Row } from '../database/connection';
import type { EntityDefinition, ValueSelector } from '../definitions/model';
import { RowMatcher } from '../definitions/row-query';
import { matchesWildcard } from '../definitions/wildcard';
import { type KeyRules, NO_RULES, type PathReference, type ValueRules, WHOLE_CONTENT } from '../formats/reference-rules';
import { IgnoredRows } from './ignored-rows';

const REMEMBERED_SELECTORS = 5000;

/** An entity's definition, arranged to answer for one row at a time. Column names are lower case. */
export class EntityRules extends IgnoredRows {
  readonly keyColumn: string;
  readonly parentColumn: string | null;
  readonly references: ReadonlyMap<string, string>;
  readonly ignoredColumns: readonly string[];
  private secret: RowMatcher | null = null;
  private readonly selectorColumns = new Map<string, readonly string[]>();
  private readonly remembered = new Map<string, ValueRules>();

  constructor(readonly definition: EntityDefinition) {
    super(definition.name, [...definition.ignoredRows, ...definition.secretRows]);
    this.keyColumn = definition.keyColumn.toLowerCase();
    this.parentColumn = definition.parentColumn === null ? null : definition.parentColumn.toLowerCase();
    const references = new Map<string, string>();
    for (const [column, target] of definition.references) references.set(column.toLowerCase(), target);
    this.references = references;
    this.ignoredColumns = [...definition.ignoredColumns.keys()].map((column) => column.toLowerCase());
  }

  isSecret(row: Row): boolean {
    if (this.secret === null) this.secret = new RowMatcher(this.definition.secretRows);
    return this.secret.matches(row);
  }

  /** False if `valueRules` gives none for this column, whatever the row. */
  hasValueRules(column: string): boolean {
    return this.selectorsOf(column).length > 0 || this.isContent(column);
  }

  /** Targets that start with `@` are still to be resolved. */
  valueRules(row: Row, column: string): ValueRules {
    let key = column;
    for (const selector of this.selectorColumns.get(column) ?? this.selectorsOf(column)) key += `\x00${row.get(selector) ?? ''}`;
    const known = this.remembered.get(key);
    if (known !== undefined) return known;
    if (this.remembered.size >= REMEMBERED_SELECTORS) this.remembered.clear();
    const rules = this.findValueRules(row, column);
    this.remembered.set(key, rules);
    return rules;
  }

  keyRules(key: string, tablePrefix: string): KeyRules {
    const rest = key.startsWith(tablePrefix) ? key.slice(tablePrefix.length) : null;
    return {
      prefixed: rest !== null && this.definition.prefixedKeys.some((pattern) => matchesWildcard(pattern, rest)),
      reference: this.definition.keyReferences.find((reference) => quietly(preg_match(reference.pattern, key)) === 1) ?? null,
    };
  }

  private selectorsOf(column: string): readonly string[] {
    const known = this.selectorColumns.get(column);
    if (known !== undefined) return known;
    const found = new Set<string>();
    const selectors: readonly ValueSelector[] = [...this.definition.valueReferences, ...this.definition.secretPaths];
    for (const selector of selectors) {
      if (selector.valueColumn.toLowerCase() === column) found.add(selector.selectorColumn.toLowerCase());
    }
    this.selectorColumns.set(column, [...found]);
    return [...found];
  }

  private isContent(column: string): boolean {
    return this.definition.contentColumns.some((name) => name.toLowerCase() === column);
  }

  private findValueRules(row: Row, column: string): ValueRules {
    const references: PathReference[] = [];
    for (const rule of this.definition.valueReferences) {
      if (selects(rule, row, column)) references.push(rule.reference);
    }
    if (this.isContent(column)) references.push(WHOLE_CONTENT);
    const omitted = this.definition.secretPaths.filter((rule) => selects(rule, row, column)).map((rule) => rule.path);
    return references.length === 0 && omitted.length === 0 ? NO_RULES : { references, omitted };
  }
}

function selects(selector: ValueSelector, row: Row, column: string): boolean {
  if (selector.valueColumn.toLowerCase() !== column) return false;
  return matchesWildcard(selector.selector, row.get(selector.selectorColumn.toLowerCase()) ?? '');
}
