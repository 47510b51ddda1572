/** The moment at which time-boxed work stops and leaves the rest for later. */
export class Deadline {
  private constructor(private readonly endsAt: number | null) {}

  static inMilliseconds(milliseconds: number): Deadline {
    return new Deadline(Date.now() + milliseconds);
  }

  static never(): Deadline {
    return new Deadline(null);
  }

  hasPassed(): boolean {
    return this.endsAt !== null && Date.now() >= this.endsAt;
  }
}
