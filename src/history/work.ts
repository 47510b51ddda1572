import type { Action } from './commit-message';
import type { RenderedChange } from './rendered-files';

/**
 * One line of a journal. What `text` holds depends on the kind:
 * - `row`: the key of a file of `table` that may have changed
 * - `where`: a condition on `table` that finds changed rows
 * - `table`: nothing; all of `table`, or with `*` of every table, has to be compared
 * - `schema`: nothing; only the definition of `table` has changed
 * - `start`, `end`: nothing; between them, a statement's effect on `table` is not on record yet
 * - `unanalysed`: nothing; it counts a statement that needed a `table` note
 * - `saved`: the blob and the path of a file that is about to be deleted
 * - `deleted`: the path of a file that WordPress has deleted
 * - `connection`: the server's ID of the writer's connection
 * - `origin`, `action`: a serialized `Origin` or `ReportedAction`
 * - `rendered`: a serialized list of `RenderedChange`, which takes the place of the `row` and `where` notes
 */
export interface Note {
  readonly kind: string;
  readonly table: string;
  readonly text: string;
}

export interface Origin {
  readonly name: string;
  readonly email: string;
  /** Neither a logged-in user nor the command line. */
  readonly isVisitor: boolean;
}

/** One of the three kinds of file item: `storage-file`, `all-storage-files` or `path`. */
export interface FileItem {
  readonly type: string;
  readonly entity: string;
  readonly id: string;
  readonly parentId: string;
  readonly path: string;
}

/** Something that happened outside the database, such as a plugin's update. */
export interface ReportedAction {
  readonly action: Action;
  readonly siteId: number;
  readonly files: readonly FileItem[];
  /** Set by `vp_force_action()`: the commit names no action but the forced ones. */
  readonly isForced: boolean;
  /** Tells it from an equal action of another request. */
  readonly token: string;
}

export const OWN_ORIGIN: Origin = { name: 'vpdb', email: 'nobody@vpdb.invalid', isVisitor: false };

/** What one request has done that history does not hold yet. */
export class Work {
  private readonly changes = new Map<string, Note>();
  private readonly running = new Map<string, number>();
  private readonly reported: ReportedAction[] = [];
  private who: Origin = OWN_ORIGIN;
  private files: readonly RenderedChange[] | null = null;
  private connection = '';
  private unanalysed = 0;

  /** Passes over a last line that a crash has cut short. */
  static parse(journal: string): Work {
    const work = new Work();
    for (const line of journal.split('\n').slice(0, -1)) {
      const parts = line.split(' ');
      work.add({ kind: parts[0] ?? '', table: rawurldecode(parts[1] ?? ''), text: rawurldecode(parts[2] ?? '') });
    }
    return work;
  }

  /** Gives the journal's line for it, or nothing if it says nothing new. */
  add(note: Note): string {
    const line = `${note.kind} ${rawurlencode(note.table)} ${rawurlencode(note.text)}\n`;
    if (note.kind === 'start' || note.kind === 'end') {
      this.running.set(note.table, (this.running.get(note.table) ?? 0) + (note.kind === 'start' ? 1 : -1));
    } else if (note.kind === 'unanalysed') {
      this.unanalysed++;
    } else if (note.kind === 'connection') {
      if (this.connection === note.text) return '';
      this.connection = note.text;
    } else if (note.kind === 'origin' || note.kind === 'action' || note.kind === 'rendered') {
      const value = quietly(unserialize(note.text, { allowed_classes: false }));
      if (is_array(value)) this.addRecord(note.kind, value);
    } else {
      if (this.changes.has(line)) return '';
      this.changes.set(line, note);
    }
    return line;
  }

  /** The notes about tables and files. A statement that never ended counts as a `table`. */
  notes(): readonly Note[] {
    const notes = [...this.changes.values()];
    for (const [table, count] of this.running) {
      if (count > 0) notes.push({ kind: 'table', table, text: '' });
    }
    return notes;
  }

  size(): number {
    return this.changes.size + this.reported.length;
  }

  renderedFiles(): readonly RenderedChange[] | null {
    return this.files;
  }

  origin(): Origin {
    return this.who;
  }

  actions(): readonly ReportedAction[] {
    return [...this.reported];
  }

  connectionId(): string {
    return this.connection;
  }

  unanalysedStatements(): number {
    return this.unanalysed;
  }

  private addRecord(kind: string, record: unknown): void {
    if (kind === 'origin') this.who = record as Origin;
    else if (kind === 'rendered') this.files = record as readonly RenderedChange[];
    else this.reported.push(record as ReportedAction);
  }
}
