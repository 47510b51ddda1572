import type ts from 'typescript';

/** Proves claims about declarations that depend on each other in circles, such as `start` and `end` in a scanner. */
export class Facts {
  private readonly answers = new Map<unknown, Map<ts.Declaration, boolean>>();
  /** Takes back each claim that counts as true so far, oldest first. */
  private readonly retractions: (() => void)[] = [];

  /** The claim is assumed while `holds` runs. If it fails, so does whatever was proved with its help. */
  prove(claim: unknown, subject: ts.Declaration, holds: () => boolean): boolean {
    const answers = this.answers.get(claim) ?? new Map<ts.Declaration, boolean>();
    this.answers.set(claim, answers);
    const known = answers.get(subject);
    if (known !== undefined) return known;
    const earlier = this.retractions.length;
    answers.set(subject, true);
    this.retractions.push(() => answers.delete(subject));
    if (holds()) return true;
    for (const retract of this.retractions.splice(earlier)) retract();
    answers.set(subject, false);
    return false;
  }
}
