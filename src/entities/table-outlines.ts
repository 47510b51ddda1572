import type { DefinitionLoader } from '../definitions/loader';
import { sitePrefix, splitTableName } from './entity-table';
import { IgnoredRows } from './ignored-rows';

export interface OutlinedTable {
  readonly name: string;
  readonly rows: IgnoredRows;
}

/** Tells the writes that history has no part in, such as those of transients, without loading the whole definitions. */
export class TableOutlines {
  private readonly tables = new Map<string, OutlinedTable | null>();

  constructor(
    private readonly loader: DefinitionLoader,
    private readonly basePrefix: string,
    private readonly isNetwork: boolean,
  ) {}

  /** Null only for a table that is not tracked. */
  find(name: string): OutlinedTable | null {
    if (!this.tables.has(name)) this.tables.set(name, this.load(name));
    return this.tables.get(name) ?? null;
  }

  private load(name: string): OutlinedTable | null {
    const parts = splitTableName(name, this.basePrefix, this.isNetwork);
    const outline = parts === null ? null : this.loader.outline(parts.unprefixed);
    if (parts === null || outline === null) return null;
    const rows = new IgnoredRows(outline.entity, outline.ignoredRows);
    return { name: sitePrefix(this.basePrefix, parts.siteId) + outline.table, rows };
  }
}
