/** Scalars stay text: whoever reads a key knows whether it wants a number or a boolean. */
export type YamlNode =
  | { readonly kind: 'null'; readonly line: number }
  | { readonly kind: 'text'; readonly line: number; readonly text: string }
  | { readonly kind: 'list'; readonly line: number; readonly items: readonly YamlNode[] }
  | { readonly kind: 'map'; readonly line: number; readonly entries: readonly YamlEntry[] };

export interface YamlEntry {
  readonly key: string;
  readonly line: number;
  readonly value: YamlNode;
}

export class YamlError extends Error {
  constructor(readonly lineNumber: number, description: string) {
    super(description);
  }
}
