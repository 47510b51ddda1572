import type { IdResolver } from '../formats/reference-rules';
import type { Catalog } from './catalog';
import { type EntityTable, isId } from './entity-table';
import { type Identities, PRESENT } from './identities';

/** A row that a file's text depends on. */
export interface Dependency {
  readonly scope: string;
  readonly id: string;
}

/** Gives VPIDs for one site's IDs, and notes which were asked for. */
export class IdLookup implements IdResolver {
  private readonly asked = new Map<string, Dependency>();

  constructor(
    private readonly catalog: Catalog,
    private readonly identities: Identities,
    private readonly siteId: number,
  ) {}

  vpidOf(entity: string, id: string): string | null {
    return this.resolve(entity, id, true);
  }

  /** The rows that refer to a row through a column can be selected, so only a miss needs a note. */
  vpidInColumn(entity: string, id: string): string | null {
    return this.resolve(entity, id, false);
  }

  prefetch(entity: string, ids: readonly string[]): void {
    const table = this.target(entity);
    if (table !== null)
      this.identities.expect(
        table.scope,
        ids.filter((id) => id !== '0' && isId(id)),
      );
  }

  takeDependencies(): readonly Dependency[] {
    const dependencies = [...this.asked.values()];
    this.asked.clear();
    return dependencies;
  }

  private resolve(entity: string, id: string, notesHit: boolean): string | null {
    const table = id !== '0' && isId(id) ? this.target(entity) : null;
    if (table === null) return null;
    const identity = this.identities.find(table.scope, id);
    if (notesHit || identity.state !== PRESENT) this.asked.set(`${table.scope} ${id}`, { scope: table.scope, id });
    return identity.state === PRESENT ? identity.vpid : null;
  }

  private target(entity: string): EntityTable | null {
    const table = this.catalog.table(entity, this.siteId);
    return table !== null && table.hasVpids() ? table : null;
  }
}
