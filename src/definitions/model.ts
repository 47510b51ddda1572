// All definitions in force, merged. Plain data, so that it can be cached.
import type { ContentRules, PathReference, PathStep } from '../formats/reference-rules';

export interface Definitions {
  readonly entities: ReadonlyMap<string, EntityDefinition>;
  readonly scopes: ReadonlyMap<string, Scope>;
  readonly content: ContentRules;
  /** Tables that are known and deliberately not tracked, without prefix; `*` is a wildcard. */
  readonly ignoredTables: readonly string[];
}

/** Every field must match one of its patterns. Fields and patterns are lower case; `*` is a wildcard. */
export interface RowQuery {
  readonly source: string;
  readonly required: ReadonlyMap<string, readonly string[]>;
  readonly excluded: ReadonlyMap<string, readonly string[]>;
}

export interface EntityDefinition {
  readonly name: string;
  /** Without prefix. */
  readonly table: string;
  /** The `id` or `vpid` column. */
  readonly keyColumn: string;
  /** `vpid`: the key is the same everywhere, and no VPID is generated. */
  readonly naturalKey: boolean;
  /** One table for the whole network, not one for each site. */
  readonly network: boolean;
  /** Column → entity. A key column listed here always equals the other entity's ID. */
  readonly references: ReadonlyMap<string, string>;
  /** The reference column that names the entity in whose file these rows are kept. */
  readonly parentColumn: string | null;
  readonly valueReferences: readonly ValueReference[];
  readonly junctions: readonly Junction[];
  /** Columns that hold blocks, shortcodes and markup. */
  readonly contentColumns: readonly string[];
  readonly ignoredRows: readonly RowQuery[];
  /** Rows that never enter history, whatever a filter says. */
  readonly secretRows: readonly RowQuery[];
  /** Column → the PHP callable that recomputes it, or null. Secret columns are listed too. */
  readonly ignoredColumns: ReadonlyMap<string, string | null>;
  readonly secretPaths: readonly SecretPath[];
  readonly frequentlyWritten: readonly FrequentRule[];
  readonly cleanCache: readonly CacheRule[];
  /** Sets of columns that mean "the same thing" on two sites, each for the rows that match. */
  readonly identities: readonly Identity[];
  /** Text in a natural key or meta key that holds an ID. */
  readonly keyReferences: readonly KeyReference[];
  /** Natural keys or meta keys that start with the table prefix, written without it; `*` is a wildcard. */
  readonly prefixedKeys: readonly string[];
}

/** Selects a column of the rows whose `selectorColumn` matches `selector` (exact, with `*` as a wildcard). */
export interface ValueSelector {
  readonly selectorColumn: string;
  readonly selector: string;
  readonly valueColumn: string;
}

export interface ValueReference extends ValueSelector {
  readonly reference: PathReference;
}

export interface SecretPath extends ValueSelector {
  readonly path: readonly PathStep[];
}

export interface Junction {
  /** Without prefix. */
  readonly table: string;
  readonly ownerColumn: string;
  readonly targetColumn: string;
  readonly target: string;
  /** `~`: kept in the other side's file. */
  readonly virtual: boolean;
  /** Only rows whose target matches belong to this entity. Posts and links share one junction table. */
  readonly targetQuery: RowQuery | null;
}

export interface FrequentRule {
  readonly query: RowQuery;
  /** For strtotime(). */
  readonly interval: string;
}

export interface CacheRule {
  /** `post` stands for clean_post_cache(). */
  readonly cache: string;
  /** `id`, or a reference column. */
  readonly source: string;
}

export interface Identity {
  readonly columns: readonly string[];
  readonly query: RowQuery | null;
}

export interface KeyReference {
  /** A PCRE pattern whose first group is the ID. */
  readonly pattern: string;
  readonly target: string;
}

export interface Scope {
  /** Tag → column, or `/` where a filter supplies the value. */
  readonly tags: ReadonlyMap<string, string>;
  /** `edit` is stored as `update`. */
  readonly actions: ReadonlyMap<string, ActionDefinition>;
  readonly parentIdTag: string | null;
}

export interface ActionDefinition {
  readonly message: string;
  readonly priority: number;
}
