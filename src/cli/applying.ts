import type { Applied } from '../apply/apply-tree';
import type { TreeChooser, TreeConflict } from '../apply/merge-trees';
import type { Preview } from '../apply/preview';
import type { ProgressListener } from '../apply/progress';
import { ConflictError } from '../apply/refusals';
import type { RevertOptions } from '../apply/revert';
import type { Side } from '../formats/conflicts';
import { DONE, type Option, UsageError } from './command';
import type { Invocation } from './invocation';
import type { Progress } from './progress';
import { printableLine } from './terminal-text';
import { counted, shortId } from './wording';

export const CONFLICT_OPTIONS: readonly Option[] = [
  { name: 'ours', help: "In every conflict, keep this site's value." },
  { name: 'theirs', help: 'In every conflict, take the other value.' },
  { name: 'choose', value: '<id>:<side>,...', help: 'Settle single conflicts, as in --choose=3fa1c09e:ours,77b20d41:theirs.' },
];

const SHOWN_BYTES = 600;

/** What every command that changes the database says and asks. */
export class Applying {
  private readonly choices = new Map<string, Side>();
  private stage = '';
  private bar: Progress | null = null;

  constructor(private readonly call: Invocation) {
    if (call.has('ours') && call.has('theirs')) throw new UsageError('Give --ours or --theirs, not both.');
    for (const list of call.optionValues('choose')) {
      for (const choice of list.split(',')) {
        const parts = /^([0-9a-f]{8})[:=](ours|theirs)$/.exec(choice.trim());
        if (parts === null)
          throw new UsageError(`--choose takes a conflict's id and a side, as in 3fa1c09e:ours, not "${choice}".`);
        this.choices.set(parts[1] ?? '', parts[2] === 'ours' ? 'ours' : 'theirs');
      }
    }
  }

  chooser(): TreeChooser {
    return (conflict) => this.sideFor(conflict);
  }

  listener(): ProgressListener {
    return (stage, done, total) => this.showProgress(stage, done, total);
  }

  revertOptions(): RevertOptions {
    const siteId = this.call.has('site') ? this.call.count('site', 1) : null;
    return { siteId, choose: this.chooser(), actingUserId: get_current_user_id(), onProgress: this.listener() };
  }

  /** Previews, asks, and applies, as `--dry-run` and `--yes` say. Gives the exit code. */
  carryOut(preview: () => Preview, run: () => Applied): number {
    const output = this.call.console;
    const isAsked = this.call.isDryRun() || !this.call.has('yes');
    if (isAsked) {
      const planned = this.settled(preview);
      this.list(planned);
      if (this.call.isDryRun()) {
        output.line(planned.total === 0 ? 'Nothing would change.' : `This would make ${counted(planned.total, 'change')}.`);
        return DONE;
      }
      if (planned.total > 0) output.confirm(`Make ${counted(planned.total, 'change')}?`);
    }
    const applied = this.settled(run);
    if (!isAsked) this.list(applied);
    if (applied.lockedUsers.length > 0) output.warn(`These users need a password reset: ${applied.lockedUsers.join(', ')}`);
    if (applied.lockedPosts.length > 0)
      output.warn(`These protected posts need a new password: ${applied.lockedPosts.join(', ')}`);
    for (const fault of applied.faults) output.warn(fault);
    if (applied.commit === null) output.line('Nothing had to change.');
    else output.line(`Made ${counted(applied.total, 'change')}, in commit ${shortId(applied.commit)}.`);
    return DONE;
  }

  /** Lists the conflicts that the work meets, and runs it again once the user has settled them all. */
  settled<T>(work: () => T): T {
    for (;;) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof ConflictError)) throw error;
        if (this.askAbout(error.conflicts)) continue;
        this.call.console.line('Settle them with --ours, --theirs or --choose=<id>:<side>.');
        throw error;
      } finally {
        this.endProgress();
      }
    }
  }

  private sideFor(conflict: TreeConflict): Side | null {
    const chosen = this.choices.get(conflict.id);
    if (chosen !== undefined) return chosen;
    if (this.call.has('ours')) return 'ours';
    return this.call.has('theirs') ? 'theirs' : null;
  }

  private askAbout(conflicts: readonly TreeConflict[]): boolean {
    const output = this.call.console;
    if (output.format !== 'table') {
      const rows = conflicts.map((item) => [
        item.id,
        item.entity,
        item.entityId,
        item.title,
        item.field,
        item.path,
        item.ours,
        item.theirs,
      ]);
      output.table(['conflict', 'entity', 'id', 'title', 'field', 'path', 'ours', 'theirs'], rows);
      return false;
    }
    let isAnswering = !this.call.isDryRun();
    for (const conflict of conflicts) {
      const place = conflict.field === '' ? 'as a whole' : conflict.field + conflict.path;
      output.line(
        printableLine(
          `Conflict ${conflict.id}: ${conflict.entity} '${conflict.title === '' ? conflict.entityId : conflict.title}', ${place}`,
        ),
      );
      output.line(`  ours:   ${shown(conflict.ours, conflict.theirs)}\n  theirs: ${shown(conflict.theirs, conflict.ours)}`);
      const answer: string | null = isAnswering ? output.ask('Which one?', ['ours', 'theirs']) : null;
      if (answer === null) isAnswering = false;
      else this.choices.set(conflict.id, answer === 'ours' ? 'ours' : 'theirs');
    }
    return isAnswering;
  }

  private list(preview: Preview): void {
    const output = this.call.console;
    const rows = preview.changes.map((change) => [change.kind, change.entity, change.title, change.id, change.fields.join(', ')]);
    output.table(['change', 'entity', 'title', 'id', 'fields'], rows);
    if (preview.total > rows.length) output.line(`... and ${preview.total - rows.length} more.`);
    if (preview.tables.length > 0) output.line(`New tables: ${preview.tables.join(', ')}`);
    for (const warning of preview.warnings) output.warn(warning);
  }

  private showProgress(stage: string, done: number, total: number): void {
    if (stage !== this.stage) {
      this.endProgress();
      this.stage = stage;
      this.bar = this.call.console.progress(stage);
    }
    if (total > 200) this.bar?.update(done, total);
  }

  private endProgress(): void {
    this.bar?.finish();
    this.bar = null;
    this.stage = '';
  }
}

/** A long value is shown from shortly before where it differs from the other. */
function shown(value: string | null, other: string | null): string {
  if (value === null) return '(none)';
  let start = 0;
  while (
    value.length > SHOWN_BYTES &&
    other !== null &&
    start + 100 < value.length &&
    value.slice(start, start + 100) === other.slice(start, start + 100)
  ) {
    start += 50;
  }
  return printableLine(
    `${start > 0 ? '...' : ''}${value.slice(start, start + SHOWN_BYTES)}${value.length > start + SHOWN_BYTES ? '...' : ''}`,
  );
}
