import { tableOf } from './link-check';
import type {
  CacheRule, EntityDefinition, FrequentRule, Identity, Junction, KeyReference, RowQuery, SecretPath, ValueReference,
} from './model';
import { type EntityPart, isEntityName, type JunctionPart, type Secrets } from './part';
import { soleColumn } from './row-query';
import { queryKey, secretPathKey, valueReferenceKey } from './rule-keys';

/** Queries on one column become one query with many patterns, which keeps the cache small. */
class QuerySet {
  private readonly queries = new Map<string, RowQuery>();

  add(query: RowQuery): void {
    const column = soleColumn(query);
    const earlier = column === null ? undefined : this.queries.get(column);
    if (column === null || earlier === undefined) {
      this.queries.set(column ?? queryKey(query), query);
      return;
    }
    const known = earlier.required.get(column) ?? [];
    const added = (query.required.get(column) ?? []).filter((pattern) => !known.includes(pattern));
    if (added.length === 0) return;
    const required = new Map<string, readonly string[]>();
    required.set(column, [...known, ...added]);
    this.queries.set(column, { source: `${earlier.source} ${query.source}`, required, excluded: earlier.excluded });
  }

  all(): readonly RowQuery[] {
    return [...this.queries.values()];
  }
}

/** Adds up what all files say about one entity. Rules that point to an entity which is not in force are left out. */
export class EntityBuilder {
  private parentColumn: string | null = null;
  private readonly references = new Map<string, string>();
  private readonly valueReferences = new Map<string, ValueReference>();
  private readonly junctions = new Map<string, JunctionPart>();
  private readonly contentColumns = new Set<string>();
  private readonly ignoredRows = new QuerySet();
  private readonly secretRows = new QuerySet();
  private readonly ignoredColumns = new Map<string, string | null>();
  private readonly secretPaths = new Map<string, SecretPath>();
  private readonly frequentRules = new Map<string, FrequentRule>();
  private readonly cacheRules = new Map<string, CacheRule>();
  private readonly identities = new Map<string, Identity>();
  private readonly keyReferences = new Map<string, KeyReference>();
  private readonly prefixedKeys = new Set<string>();

  constructor(readonly declaration: EntityPart, private readonly inForce: ReadonlySet<string>) {}

  add(part: EntityPart): void {
    this.addReferences(part);
    this.addContentColumns(part.contentColumns);
    this.addSecrets(part.secrets);
    if (part.parent !== null) this.parentColumn = this.parentColumn ?? part.parent.name;
    for (const query of part.ignoredRows) this.ignoredRows.add(query);
    for (const [column, callable] of part.ignoredColumns) this.ignoreColumn(column, callable);
    for (const path of part.ignoredPaths) this.secretPaths.set(secretPathKey(path), path);
    for (const rule of part.frequentlyWritten) this.frequentRules.set(queryKey(rule.query), rule);
    for (const cache of part.cleanCache) {
      const source = cache.rule.source === this.declaration.keyColumn ? 'id' : cache.rule.source;
      this.cacheRules.set(`${cache.rule.cache} ${source}`, { cache: cache.rule.cache, source });
    }
    for (const identity of part.identities) this.identities.set(`${identity.columns.join(',')} ${queryKey(identity.query)}`, identity);
    for (const key of part.prefixedKeys) this.prefixedKeys.add(key);
  }

  addContentColumns(columns: readonly string[]): void {
    for (const column of columns) this.contentColumns.add(column);
  }

  addSecrets(secrets: Secrets): void {
    for (const column of secrets.columns) this.ignoreColumn(column, null);
    for (const query of secrets.rows) this.secretRows.add(query);
    for (const path of secrets.paths) this.secretPaths.set(secretPathKey(path), path);
  }

  build(builders: ReadonlyMap<string, EntityBuilder>): EntityDefinition {
    const declaration = this.declaration;
    return {
      name: declaration.name,
      table: tableOf(declaration),
      keyColumn: declaration.keyColumn ?? '',
      naturalKey: declaration.naturalKey,
      network: declaration.network,
      references: new Map(this.references),
      parentColumn: this.usableParentColumn(builders),
      valueReferences: [...this.valueReferences.values()],
      junctions: [...this.junctions.values()].map((junction) => this.completed(junction, builders)),
      contentColumns: [...this.contentColumns],
      ignoredRows: this.ignoredRows.all(),
      secretRows: this.secretRows.all(),
      ignoredColumns: new Map(this.ignoredColumns),
      secretPaths: [...this.secretPaths.values()],
      frequentlyWritten: [...this.frequentRules.values()],
      cleanCache: [...this.cacheRules.values()].filter((rule) => rule.source === 'id' || this.references.has(rule.source)),
      identities: [...this.identities.values()],
      keyReferences: [...this.keyReferences.values()],
      prefixedKeys: [...this.prefixedKeys],
    };
  }

  private addReferences(part: EntityPart): void {
    for (const [column, target] of part.references) {
      if (this.inForce.has(target)) this.references.set(column, target);
    }
    for (const rule of part.valueReferences) {
      const target = rule.reference.target;
      if (this.inForce.has(target) || !isEntityName(target)) this.valueReferences.set(valueReferenceKey(rule), rule);
    }
    for (const junction of part.junctions) {
      const key = `${junction.table}.${junction.targetColumn}`;
      if (this.inForce.has(junction.target) && !this.junctions.has(key)) this.junctions.set(key, junction);
    }
    for (const rule of part.keyReferences) {
      if (this.inForce.has(rule.target)) this.keyReferences.set(rule.pattern, rule);
    }
  }

  private ignoreColumn(column: string, callable: string | null): void {
    if (callable !== null || !this.ignoredColumns.has(column)) this.ignoredColumns.set(column, callable);
  }

  private usableParentColumn(builders: ReadonlyMap<string, EntityBuilder>): string | null {
    const parent = builders.get(this.references.get(this.parentColumn ?? '') ?? '');
    return parent !== undefined && parent.parentColumn === null ? this.parentColumn : null;
  }

  private completed(junction: JunctionPart, builders: ReadonlyMap<string, EntityBuilder>): Junction {
    const name = this.declaration.name;
    const key = this.declaration.keyColumn ?? '';
    const fromOtherSide = builders.get(junction.target)?.columnBackTo(name, junction) ?? null;
    const customary = key.toLowerCase().endsWith('_id') ? key : `${name}_id`;
    return {
      table: junction.table,
      ownerColumn: junction.ownerColumn ?? fromOtherSide ?? customary,
      targetColumn: junction.targetColumn,
      target: junction.target,
      virtual: junction.virtual,
      targetQuery: junction.targetQuery,
    };
  }

  private columnBackTo(entity: string, outward: JunctionPart): string | null {
    for (const junction of this.junctions.values()) {
      if (junction.table === outward.table && junction.target === entity && junction.targetColumn !== outward.targetColumn) {
        return junction.targetColumn;
      }
    }
    return null;
  }
}
