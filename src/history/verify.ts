import type { Ledger } from '../database/ledger';
import { inBoundedBatches } from '../entities/bounded-batches';
import type { EntityTable } from '../entities/entity-table';
import { Identities, PRESENT } from '../entities/identities';
import { Renderer } from '../entities/renderer';
import type { SiteData } from '../entities/site-data';
import { writeIni } from '../formats/ini-writer';
import { objectId } from '../git/git-object';
import type { TreeEditor } from '../git/tree-editor';
import type { DelayedFiles } from './delayed-files';
import { schemaFiles } from './schema-files';
import { type Position, type Step, TableWalk } from './table-walk';

export interface Difference {
  readonly table: string;
  /** An ID or natural key; empty if the file has no row. */
  readonly key: string;
  /** Empty if the row has no VPID. */
  readonly path: string;
  readonly problem: 'not in history' | 'not in the database' | 'differs' | 'too big to compare';
}

export interface Findings {
  readonly differences: readonly Difference[];
  readonly files: number;
  /** Where the next step starts; null at the end of the phase. */
  readonly last: string | null;
}

/** Compares the tracked tables with a tree, and changes neither. Delayed files may differ. */
export class Verifier {
  private readonly identities: Identities;

  constructor(
    private readonly data: SiteData,
    ledger: Ledger,
    private readonly tree: TreeEditor,
    private readonly delayed: DelayedFiles,
  ) {
    this.identities = new Identities(ledger);
  }

  /** One step of bounded size. A table's first step includes its definition. */
  compare(table: EntityTable, position: Position): Findings {
    const differences: Difference[] = [];
    if (position.phase === 'keys' && position.after === null) {
      for (const [path, text] of schemaFiles(this.data, table)) {
        if (this.tree.read(path) !== text) differences.push({ table: table.name, key: '', path, problem: 'differs' });
      }
    }
    const step = new TableWalk(this.data, this.identities, this.tree, table).step(position);
    for (const difference of this.inStep(table, step)) differences.push(difference);
    return { differences, files: step.keys.length, last: step.last };
  }

  private *inStep(table: EntityTable, step: Step): Generator<Difference> {
    for (const path of step.strays) yield { table: table.name, key: '', path, problem: 'not in the database' };
    for (const misfit of step.misfits) {
      const known = misfit.known;
      if (misfit.state === PRESENT) yield { table: table.name, key: known.id, path: '', problem: 'not in history' };
      else if (known.state === PRESENT)
        yield { table: table.name, key: known.id, path: table.pathOf(known.vpid), problem: 'not in the database' };
    }
    const found: Difference[] = [];
    const tooBig = inBoundedBatches(this.data, step.keys, (keys) => {
      for (const difference of [...this.inFiles(table, keys)]) found.push(difference);
    });
    yield* found;
    for (const key of tooBig) yield { table: table.name, key, path: '', problem: 'too big to compare' };
  }

  private *inFiles(table: EntityTable, keys: readonly string[]): Generator<Difference> {
    const layout = this.data.layout(table);
    if (layout === null || keys.length === 0) return;
    const rows = [...this.data.rowsByKey(table, keys).values()];
    const renderer = new Renderer(this.data, this.identities, layout);
    const saved = rows.filter((row) => this.data.isSaved(layout, row));
    for (const rendered of renderer.render(saved)) {
      const blob = this.tree.blobId(rendered.path);
      if (blob === objectId('blob', writeIni(rendered.file)) || this.delayed.has({ table, key: rendered.key })) continue;
      yield { table: table.name, key: rendered.key, path: rendered.path, problem: blob === null ? 'not in history' : 'differs' };
    }
    if (table.hasVpids() || saved.length === rows.length) return;
    const savedKeys = new Set(saved.map((row) => row.get(table.rules.keyColumn) ?? ''));
    for (const key of keys) {
      const path = renderer.currentPathOf(key);
      if (!savedKeys.has(key) && this.tree.blobId(path) !== null) yield { table: table.name, key, path, problem: 'differs' };
    }
  }
}
