/**
 * What one INI file holds, the same in every environment.
 *
 * Strings here are portable text: the stored bytes with VPIDs in place of IDs, markers in place of the site's URL and
 * table prefix, and escapes around anything that only looks like one of those.
 */
export interface EntityFile {
  /** A VPID, or the portable text of a natural key such as an option's name. */
  readonly id: string;
  /** Columns in table order, then child rows under keys that hold a `#`, sorted by key. */
  readonly fields: ReadonlyMap<string, Value>;
  /** M:N references by name, each sorted by target. No list is empty. */
  readonly links: ReadonlyMap<string, readonly Link[]>;
}

export type Value = string | null | Unfolded;

export interface Link {
  /** A VPID, or the number of a missing or ignored row. */
  readonly target: string;
  /** The junction row's other columns, where they differ from their defaults. */
  readonly columns: ReadonlyMap<string, string | null>;
}

/** PHP-serialized data, as a tree. */
export interface Unfolded {
  readonly root: Node;
}

export type Node = Scalar | Container | Nested;

export interface Scalar {
  readonly type: 'null' | 'boolean' | 'integer' | 'float' | 'string' | 'enum' | 'pointer' | 'reference' | 'custom';
  /** As serialized. An integer that is an ID holds its VPID. A `Serializable` object ('custom') is `Class:payload`. */
  readonly text: string;
}

export interface Container {
  readonly type: 'array' | 'object';
  /** Empty for an array. */
  readonly className: string;
  readonly entries: readonly Entry[];
}

/** A string that holds serialized data in its turn. */
export interface Nested {
  readonly type: 'nested';
  readonly root: Node;
}

export interface Entry {
  readonly key: string;
  readonly integerKey: boolean;
  readonly node: Node;
}
