// Where a value holds IDs. Definitions produce these rules; the value codec follows them.

export type PathStep =
  /** `["name"]` or `[3]` */
  | { readonly kind: 'key'; readonly key: string }
  /** `[/regex/]`, as a PCRE pattern with delimiters that matches the whole key. */
  | { readonly kind: 'pattern'; readonly pattern: string }
  /** `..`: into serialized data or JSON inside a string. A path that goes on does so anyway, so this only documents it. */
  | { readonly kind: 'nested' }
  /** `[**]`: any number of levels, also none. */
  | { readonly kind: 'any-depth' };

export interface PathReference {
  /** Through serialized data or JSON. Empty for the value itself, which may be one ID or a comma list. */
  readonly path: readonly PathStep[];
  /** The IDs are the keys that the last step matches, not the values under them. */
  readonly inKeys: boolean;
  /** An entity's name; `@function` until the row is known; or one of the two below. */
  readonly target: string;
  /** Applies only where the entries beside the ID have these values. Null asks only that the entry exists. */
  readonly siblings: ReadonlyMap<string, string | null>;
}

/** The target of text that holds blocks, shortcodes and markup. */
export const CONTENT_TARGET = '<content>';

/** The rule of a column that holds such text. */
export const WHOLE_CONTENT: PathReference = {
  path: [],
  inKeys: false,
  target: CONTENT_TARGET,
  siblings: new Map<string, string | null>(),
};

/** The target of a key or value that starts with the table prefix. */
export const PREFIX_TARGET = '<table-prefix>';

/** An ID inside an HTML attribute. */
export interface MarkupReference {
  /** Lower case; null for any element. */
  readonly element: string | null;
  readonly attribute: string;
  /** The ID follows this text at the start of one of the attribute's words, as in `wp-image-`. May be empty. */
  readonly prefix: string;
  /** Other attributes must hold these words. */
  readonly when: ReadonlyMap<string, string>;
  readonly target: string;
}

export interface ContentRules {
  /** Shortcode → attribute → entity. */
  readonly shortcodes: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** Block name with its namespace, or `*` → IDs in its attributes. */
  readonly blocks: ReadonlyMap<string, readonly PathReference[]>;
  readonly markup: readonly MarkupReference[];
  /** Query parameter of a link to the site → entity, as in `?p=42`. */
  readonly urlParameters: ReadonlyMap<string, string>;
}

export interface ValueRules {
  readonly references: readonly PathReference[];
  /** Entries that are left out of history. */
  readonly omitted: readonly (readonly PathStep[])[];
}

export const NO_RULES: ValueRules = { references: [], omitted: [] };

export interface IdResolver {
  /** Null keeps the number. */
  vpidOf(entity: string, id: string): string | null;
}

export interface VpidResolver {
  /** Null if no row has this VPID. */
  idOf(vpid: string): string | null;
}

/** How a natural key or a meta key differs between sites. */
export interface KeyRules {
  /** The key starts with the table prefix. */
  readonly prefixed: boolean;
  /** A PCRE pattern whose first group is an ID, and that ID's entity. */
  readonly reference: { readonly pattern: string; readonly target: string } | null;
}
