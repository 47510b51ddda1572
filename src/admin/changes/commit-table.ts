import type { FoundCommit } from '../../reports/search-commits';
import { visibleText } from '../diff/visible-text';
import { type Content, type Html, join, tag } from '../html';
import { PER_PAGE_OPTION } from '../hooks';
import { timeTag } from '../page/widgets';
import { siteName } from '../sites';
import { counted, dateText, t } from '../words';
import { type ChangedThings, siteOf } from './changed-things';
import { authorOf, commitUrl, rollbackUrl, titleOf, undoUrl } from './entry';

const PER_PAGE = 20;

/** The timeline, as one of wp-admin's lists. */
export class CommitTable extends WP_List_Table {
  private groups: readonly (readonly FoundCommit[])[] = [];
  private things: ChangedThings | null = null;
  /** The rows that the row being printed folds. */
  private folded = 0;

  constructor(private readonly isSearch: boolean) {
    super({ singular: 'commit', plural: 'commits' });
    add_screen_option('per_page', { default: PER_PAGE, option: PER_PAGE_OPTION });
  }

  perPage(): number {
    return Math.min(999, this.get_items_per_page(PER_PAGE_OPTION, PER_PAGE));
  }

  fill(groups: readonly (readonly FoundCommit[])[], things: ChangedThings, total: number): void {
    this.groups = groups;
    this.items = groups;
    this.things = things;
    this.set_pagination_args({ total_items: total, per_page: this.perPage() });
  }

  override get_columns(): ReadonlyMap<string, string> {
    const columns = new Map<string, string>([
      ['cb', tag('input', { type: 'checkbox' }).markup],
      ['change', t('Change')],
      ['things', t('Items')],
      ['author', t('Author')],
    ]);
    if (is_network_admin()) columns.set('site', t('Site'));
    columns.set('environment', t('Environment'));
    columns.set('date', t('Date'));
    return columns;
  }

  override no_items(): void {
    echo(join([this.isSearch ? t('No change matches this search.') : t('No change has been recorded yet.')]).markup);
  }

  override display_rows(): void {
    for (const group of this.groups) {
      let isFirst = true;
      for (const entry of group) {
        this.folded = isFirst ? group.length - 1 : 0;
        echo(isFirst ? '<tr>' : '<tr class="vpdb-folded">');
        this.single_row_columns(entry);
        echo('</tr>');
        isFirst = false;
      }
    }
  }

  protected override get_bulk_actions(): ReadonlyMap<string, string> {
    return new Map<string, string>([['undo', t('Undo')]]);
  }

  protected override get_default_primary_column_name(): string {
    return 'change';
  }

  protected override column_cb(item: unknown): string {
    const entry = item as FoundCommit;
    if (entry.commit.parents.length === 0 || entry.isWaiting) return '';
    return tag('input', {
      type: 'checkbox',
      name: 'commits[]',
      value: entry.id.slice(0, 12),
      'aria-label': t('Select %s', titleOf(entry)),
    }).markup;
  }

  protected override column_default(item: unknown, column: string): string {
    return join([this.cell(item as FoundCommit, column)]).markup;
  }

  protected override handle_row_actions(item: unknown, column: string, primary: string): string {
    if (column !== primary) return '';
    const entry = item as FoundCommit;
    const actions = new Map<string, string>([['view', tag('a', { href: commitUrl(entry.id) }, t('View')).markup]]);
    if (entry.isWaiting) return this.row_actions(actions);
    if (entry.commit.parents.length > 0) actions.set('undo', tag('a', { href: undoUrl([entry.id]) }, t('Undo')).markup);
    actions.set('rollback', tag('a', { href: rollbackUrl(entry.id) }, t('Roll back to here')).markup);
    return this.row_actions(actions);
  }

  private cell(entry: FoundCommit, column: string): Content {
    switch (column) {
      case 'change':
        return join(
          [
            tag('strong', {}, tag('a', { class: 'row-title', href: commitUrl(entry.id) }, titleOf(entry))),
            waitingBadge(entry),
            byline(entry),
            this.foldButton(),
          ],
          ' ',
        );
      case 'things':
        return this.things === null ? null : this.things.links(entry);
      case 'author':
        return authorOf(entry);
      case 'site':
        return [...new Set(entry.message.actions.map((action) => siteOf(action)))]
          .slice(0, 3)
          .map((id) => siteName(id))
          .join(', ');
      case 'environment':
        return visibleText(entry.message.environment);
      case 'date':
        return timeTag(entry.commit.author.time);
      default:
        return null;
    }
  }

  private foldButton(): Html | null {
    if (this.folded === 0) return null;
    const label = counted('%s similar change', '%s similar changes', this.folded);
    return tag(
      'div',
      { class: 'hide-if-no-js' },
      tag('button', { type: 'button', class: 'button-link vpdb-fold', 'aria-expanded': 'false' }, label),
    );
  }
}

/** For a phone, which hides the other columns. */
function byline(entry: FoundCommit): Html {
  const author = entry.commit.author;
  return tag('div', { class: 'vpdb-byline' }, `${visibleText(author.name)}, ${dateText(author.time)}`);
}

function waitingBadge(entry: FoundCommit): Html | null {
  return entry.isWaiting ? tag('span', { class: 'vpdb-badge' }, t('Pushed, not applied yet')) : null;
}

/** Without scripts, every row shows. */
export const FOLD_SCRIPT = `document.addEventListener('click', (event) => {
  const button = event.target.closest('.vpdb-fold');
  if (!button) return;
  const isOpen = button.getAttribute('aria-expanded') !== 'true';
  button.setAttribute('aria-expanded', isOpen);
  for (let row = button.closest('tr').nextElementSibling; row && row.matches('.vpdb-folded'); row = row.nextElementSibling) {
    row.classList.toggle('vpdb-shown', isOpen);
  }
});`;
