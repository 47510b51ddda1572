import type { RowQuery } from '../definitions/model';
import { RowMatcher } from '../definitions/row-query';

/** Which of an entity's rows stay out of history. */
export class IgnoredRows {
  /** Includes the secret rows. */
  readonly ignored: RowMatcher;
  private readonly filterName: string;

  constructor(entity: string, queries: readonly RowQuery[]) {
    this.ignored = new RowMatcher(queries);
    this.filterName = `vp_entity_should_be_saved_${entity}`;
  }

  /** The name of the filter with which plugins overrule `ignored`. */
  savingFilter(): string {
    return this.filterName;
  }
}
