// What one file says. Parts are checked against each other and then merged into Definitions.
import type { MarkupReference, PathReference } from '../formats/reference-rules';
import type {
  ActionDefinition, CacheRule, FrequentRule, Identity, KeyReference, RowQuery, SecretPath, ValueReference,
} from './model';
import type { Problem } from './problem';

export interface DefinitionPart {
  readonly path: string;
  readonly rules: FileRules;
  /** Every use of an entity's name that some file has to declare. */
  readonly mentions: readonly Mention[];
  /** The rules hold what could be read in spite of these. */
  readonly problems: readonly Problem[];
}

export type FileRules =
  | { readonly kind: 'schema'; readonly entities: readonly EntityPart[]; readonly ignoredTables: readonly string[] }
  | { readonly kind: 'actions'; readonly scopes: readonly ScopePart[] }
  | {
    readonly kind: 'shortcodes';
    readonly locations: ReadonlyMap<string, readonly string[]>;
    readonly attributes: readonly ShortcodeAttribute[];
  }
  | {
    readonly kind: 'blocks';
    readonly attributes: readonly BlockAttribute[];
    readonly markup: readonly MarkupReference[];
    readonly urlParameters: ReadonlyMap<string, string>;
  };

/** A name, with the line that it stands on. */
export interface Mention {
  readonly name: string;
  readonly line: number;
}

/** With a key column it declares the entity; without, it extends one. */
export interface EntityPart {
  readonly name: string;
  readonly line: number;
  readonly table: string | null;
  readonly keyColumn: string | null;
  readonly naturalKey: boolean;
  readonly network: boolean;
  readonly references: ReadonlyMap<string, string>;
  readonly parent: Mention | null;
  readonly valueReferences: readonly ValueReference[];
  readonly junctions: readonly JunctionPart[];
  readonly contentColumns: readonly string[];
  readonly ignoredRows: readonly RowQuery[];
  readonly ignoredColumns: ReadonlyMap<string, string | null>;
  readonly ignoredPaths: readonly SecretPath[];
  readonly secrets: Secrets;
  readonly frequentlyWritten: readonly FrequentRule[];
  readonly cleanCache: readonly CachePart[];
  readonly identities: readonly Identity[];
  readonly keyReferences: readonly KeyReference[];
  readonly prefixedKeys: readonly string[];
}

export interface Secrets {
  readonly columns: readonly string[];
  readonly rows: readonly RowQuery[];
  readonly paths: readonly SecretPath[];
}

export interface JunctionPart {
  readonly table: string;
  /** Null leaves it to the other side's reference. */
  readonly ownerColumn: string | null;
  readonly targetColumn: string;
  readonly target: string;
  readonly virtual: boolean;
  readonly targetQuery: RowQuery | null;
}

export interface CachePart {
  readonly rule: CacheRule;
  readonly line: number;
}

export interface ScopePart {
  readonly name: string;
  readonly tags: ReadonlyMap<string, string>;
  readonly actions: ReadonlyMap<string, ActionDefinition>;
  readonly parentIdTag: string | null;
}

export interface ShortcodeAttribute {
  readonly shortcode: string;
  readonly attribute: string;
  readonly target: string;
}

export interface BlockAttribute {
  readonly block: string;
  readonly reference: PathReference;
}

export function entitiesOf(parts: readonly DefinitionPart[]): readonly EntityPart[] {
  const entities: EntityPart[] = [];
  for (const part of parts) {
    const rules = part.rules;
    if (rules.kind !== 'schema') continue;
    for (const entity of rules.entities) entities.push(entity);
  }
  return entities;
}

/** As against a `@function` or a `<special>` target. */
export function isEntityName(target: string): boolean {
  return !target.startsWith('@') && !target.startsWith('<');
}
