import type { Ledger } from '../database/ledger';
import { isAncestor } from '../git/ancestry';
import { CorruptObjectError } from '../git/errors';
import { recoverRef } from '../git/recovery';
import type { Repository } from '../git/repository';
import { updateCheckout, updateCopies } from '../store/checkout';
import type { Store } from '../store/store';
import type { Draft } from './draft';

export const MAIN = 'refs/heads/main';
/** The commit that the database reflects. `main` is ahead of it while pushed commits wait to be applied. */
export const APPLIED = 'refs/vpdb/applied';
/** An unfinished snapshot. */
const STAGE = 'refs/vpdb/snapshot';

/**
 * Keeps the refs and the ledger in step. A commit counts from the moment that the ledger names it: its objects are
 * written before that and the refs after, so that whoever comes next can finish what a crash has cut short.
 */
export class Heads {
  private appliedId: string | null;
  private stageId: string | null;

  constructor(
    readonly store: Store,
    readonly repository: Repository,
    private readonly ledger: Ledger,
  ) {
    this.appliedId = repository.refs.read(APPLIED);
    this.stageId = ledger.get('stage') === '' ? null : repository.refs.read(STAGE);
  }

  applied(): string | null {
    return this.appliedId;
  }

  isStaging(): boolean {
    return this.ledger.get('stage') !== '';
  }

  /** The tree that the next change starts from. */
  tree(): string | null {
    const id = this.isStaging() ? this.ledger.get('stage') : this.appliedId;
    return id === null ? null : this.repository.readCommit(id).tree;
  }

  /** False if the database and the store belong to different moments, as when one of them comes from a backup. */
  align(): boolean {
    const recorded = this.ledger.get('commit');
    const stage = this.ledger.get('stage');
    this.checkLastWrite();
    if (this.appliedId === null && this.repository.refs.read(MAIN) !== null) {
      this.appliedId = recoverRef(this.repository, APPLIED) ?? recoverRef(this.repository, MAIN);
      if (this.appliedId !== null) this.move(APPLIED, this.appliedId);
    }
    if (stage !== '' && !this.repository.objects.has(stage)) return false;
    if (recorded === (this.appliedId ?? '') && stage === (this.stageId ?? '')) return recorded !== '' || stage !== '';
    if (recorded !== (this.appliedId ?? '') && !this.isAhead(recorded)) return false;
    this.follow();
    return true;
  }

  /** Moves the readable files and the refs to what the ledger names. The draft of that commit saves comparing trees. */
  follow(draft: Draft | null = null): void {
    const refs = this.repository.refs;
    const recorded = this.ledger.get('commit');
    const stage = this.ledger.get('stage');
    const oldStage = refs.read(STAGE);
    const shown = oldStage ?? this.appliedId;
    const shownTree = shown === null ? null : this.repository.readCommit(shown).tree;
    const edits = draft !== null && draft.baseTree === shownTree ? draft.tree.edits() : null;
    if (edits !== null) updateCopies(this.store, this.repository, edits);
    else updateCheckout(this.store, this.repository, shownTree, this.repository.readCommit(stage === '' ? recorded : stage).tree);
    if (stage !== '') this.move(STAGE, stage);
    else if (oldStage !== null) refs.remove(STAGE);
    this.stageId = stage === '' ? null : stage;
    if (recorded === '' || recorded === this.appliedId) return;
    const main = refs.read(MAIN);
    if (main === null || main === this.appliedId || isAncestor(this.repository, main, recorded))
      refs.update(MAIN, recorded, main);
    this.move(APPLIED, recorded);
    this.appliedId = recorded;
  }

  /** Falls back to the last commit that lacks nothing. */
  static repair(repository: Repository): string | null {
    repository.refs.remove(STAGE);
    const main = recoverRef(repository, MAIN);
    return recoverRef(repository, APPLIED) ?? main;
  }

  private isAhead(recorded: string): boolean {
    if (recorded === '' || !this.repository.objects.has(recorded)) return false;
    return this.appliedId === null || isAncestor(this.repository, this.appliedId, recorded);
  }

  /** A power loss empties the newest files, which the next commit would build on without reading them. */
  private checkLastWrite(): void {
    for (const id of this.ledger.get('written').split(' ')) {
      if (id !== '' && quietly(filesize(this.repository.objects.loose.pathOf(id))) === 0)
        throw new CorruptObjectError(id, 'its file is empty');
    }
  }

  private move(ref: string, id: string): void {
    const refs = this.repository.refs;
    const expected = ref === APPLIED && this.appliedId !== id ? this.appliedId : refs.read(ref);
    if (!refs.update(ref, id, expected)) throw new Error(`Another process has moved ${ref} without holding the store's lock`);
  }
}
