import { changesTab } from '../changes/changes-tab';
import type { Html } from '../html';
import { statusTab } from '../status/status-tab';
import { openQueries } from '../queries/queries-tab';
import { t } from '../words';

export interface Tab {
  /** The value of `tab` in the address. */
  readonly slug: string;
  readonly title: string;
  /** Runs before any output, once access is checked, so it may handle a form and redirect. What it throws becomes a notice. */
  readonly open: () => Html;
}

/** The first is the default. */
export function tabs(): readonly Tab[] {
  return [
    { slug: '', title: t('Changes'), open: () => changesTab() },
    { slug: 'status', title: t('Status'), open: () => statusTab() },
    { slug: 'queries', title: t('Queries'), open: () => openQueries() },
  ];
}
