import type { Ledger } from '../database/ledger';
import { type EntityKey, type EntityTable, isId } from '../entities/entity-table';
import { Identities } from '../entities/identities';
import { Referrers } from '../entities/referrers';
import type { SiteData } from '../entities/site-data';
import type { EntityFile } from '../formats/entity-file';
import { writeIni } from '../formats/ini-writer';
import { reportOversized } from './faults';
import { type FileSink, Refresher } from './refresher';

/** A file as a request left it, written by a web server that does not hold the repository. */
export interface RenderedChange {
  readonly table: string;
  /** Null where the file must not wait for a later commit. */
  readonly key: string | null;
  readonly path: string;
  /** Null if it is gone. */
  readonly text: string | null;
}

/** Renders these files, and gives new rows their VPIDs in the ledger's transaction. */
export function renderWithoutRepository(data: SiteData, ledger: Ledger, keys: readonly EntityKey[]): readonly RenderedChange[] {
  const identities = new Identities(ledger);
  const referrers = new Referrers(data, ledger);
  const collector = new Collector();
  const refresher = new Refresher(data, identities, referrers, collector);
  refresher.refresh(keys, null, false);
  reportOversized(ledger, refresher.takeSkipped());
  identities.flush();
  referrers.flush();
  return collector.changes(keys, identities);
}

class Collector implements FileSink {
  private readonly byPath = new Map<string, RenderedChange>();

  set(table: EntityTable, path: string, file: EntityFile | null): boolean {
    this.byPath.set(path, { table: table.name, key: null, path, text: file === null ? null : writeIni(file) });
    return true;
  }

  /** Only a file that the request itself wrote to may be delayed, not one that follows a reference. */
  changes(written: readonly EntityKey[], identities: Identities): readonly RenderedChange[] {
    const keysByPath = new Map<string, string>();
    for (const file of written) {
      if (!file.table.hasVpids()) keysByPath.set(file.table.pathOf(file.key), file.key);
      else if (isId(file.key)) keysByPath.set(file.table.pathOf(identities.find(file.table.scope, file.key).vpid), file.key);
    }
    return [...this.byPath.values()].map((change) => ({ ...change, key: keysByPath.get(change.path) ?? null }));
  }
}
