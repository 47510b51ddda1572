import type { Ledger } from '../database/ledger';
import type { ReportedAction, Work } from './work';

/** The actions of a request that no commit names yet, since a journal may be read twice. Notes that the next one will. */
export function unpublishedActions(ledger: Ledger, work: Work): readonly ReportedAction[] {
  const actions = work.actions();
  if (actions.length === 0) return actions;
  const published = ledger.get('reported').split(' ');
  ledger.set('reported', actions.map((action) => action.token).join(' '));
  return actions.filter((action) => !published.includes(action.token));
}
