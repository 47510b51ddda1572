import type { Ledger } from '../database/ledger';
import type { EntityTable } from '../entities/entity-table';
import { Identities, PRESENT } from '../entities/identities';
import { Renderer } from '../entities/renderer';
import type { SiteData } from '../entities/site-data';
import { writeIni } from '../formats/ini-writer';
import { objectId } from '../git/git-object';
import type { TreeEditor } from '../git/tree-editor';
import { allFileTables } from './coverage';
import type { DelayedFiles } from './delayed-files';
import { schemaFiles } from './schema-files';
import { type Step, TableWalk } from './table-walk';

export interface Difference {
  readonly table: string;
  /** An ID or natural key; empty if the file has no row. */
  readonly key: string;
  /** Empty if the row has no VPID. */
  readonly path: string;
  readonly problem: 'not in history' | 'not in the database' | 'differs';
}

const PHASES: readonly ('keys' | 'files')[] = ['keys', 'files'];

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

  *differences(onProgress: (files: number) => void): Generator<Difference> {
    let files = 0;
    for (const table of allFileTables(this.data, this.tree)) {
      for (const [path, text] of schemaFiles(this.data, table)) {
        if (this.tree.read(path) !== text) yield { table: table.name, key: '', path, problem: 'differs' };
      }
      const walk = new TableWalk(this.data, this.identities, this.tree, table);
      for (const phase of PHASES) {
        let after: string | null = null;
        do {
          const step: Step = walk.step({ phase, after });
          yield* this.inStep(table, step);
          // Lets go of the folders read so far.
          this.tree.write();
          files += step.keys.length;
          onProgress(files);
          after = step.last;
        } while (after !== null);
      }
    }
  }

  private *inStep(table: EntityTable, step: Step): Generator<Difference> {
    for (const path of step.strays) yield { table: table.name, key: '', path, problem: 'not in the database' };
    for (const misfit of step.misfits) {
      const known = misfit.known;
      if (misfit.state === PRESENT) yield { table: table.name, key: known.id, path: '', problem: 'not in history' };
      else if (known.state === PRESENT)
        yield { table: table.name, key: known.id, path: table.pathOf(known.vpid), problem: 'not in the database' };
    }
    const layout = this.data.layout(table);
    if (layout === null || step.keys.length === 0) return;
    const rows = [...this.data.rowsByKey(table, step.keys).values()];
    const renderer = new Renderer(this.data, this.identities, layout);
    const saved = rows.filter((row) => this.data.isSaved(layout, row));
    for (const rendered of renderer.render(saved)) {
      const blob = this.tree.blobId(rendered.path);
      if (blob === objectId('blob', writeIni(rendered.file)) || this.delayed.has({ table, key: rendered.key })) continue;
      yield { table: table.name, key: rendered.key, path: rendered.path, problem: blob === null ? 'not in history' : 'differs' };
    }
    if (table.hasVpids() || saved.length === rows.length) return;
    const savedKeys = new Set(saved.map((row) => row.get(table.rules.keyColumn) ?? ''));
    for (const key of step.keys) {
      const path = renderer.currentPathOf(key);
      if (!savedKeys.has(key) && this.tree.blobId(path) !== null) yield { table: table.name, key, path, problem: 'differs' };
    }
  }
}
