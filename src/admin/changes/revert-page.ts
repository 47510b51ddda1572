import type { Applied } from '../../apply/apply-tree';
import type { Preview } from '../../apply/preview';
import { ConflictError, RefusedError } from '../../apply/refusals';
import type { Revert } from '../../apply/revert';
import { FILE_MODE, type TreeEntry } from '../../git/tree';
import type { FileChange } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import { filePage } from '../diff/file-page';
import { EntityNames } from '../diff/entity-names';
import { visibleText } from '../diff/visible-text';
import { format, type Html, join, tag } from '../html';
import { isConfirmed, networkPageUrl, type Parameter, pageUrl, postedText, redirectTo } from '../page/address';
import { bulletList, hiddenField, link, notice, postForm } from '../page/widgets';
import { dashboardSite } from '../scope';
import { SiteHistory } from '../site-history';
import { counted, numberText, t } from '../words';
import { conflictForm } from './conflict-form';
import { commitUrl } from './entry';
import { refusalView } from './refusal-view';

/** An undo or a rollback on its way from conflicts over the preview to the confirmation. */
export class RevertPage {
  private readonly nonceAction: string;

  /** `place` is the page's address, with any choices made so far. */
  constructor(
    private readonly revert: Revert,
    private readonly place: readonly Parameter[],
    private readonly buttonLabel: string,
  ) {
    this.nonceAction = `vpdb-revert-${md5(serialize(place))}`;
  }

  open(): Html {
    try {
      if (!isConfirmed(this.nonceAction)) return this.previewView(this.revert.preview(), false);
      const seen = postedText('previewed');
      const preview = seen === '' ? null : this.revert.preview();
      if (preview !== null && fingerprint(preview) !== seen) return this.previewView(preview, true);
      return outcome(this.revert.run());
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      const history = new SiteHistory();
      if (error instanceof ConflictError)
        return conflictForm(error.conflicts, new EntityNames(history, [history.appliedTree()]), this.place);
      return join([refusalView(error, history), backLink()]);
    }
  }

  /** After one warning the form stops comparing, or a busy site could never be rolled back. */
  private previewView(preview: Preview, hasMoved: boolean): Html {
    const warnings = join(preview.warnings.map((warning) => notice('warning', visibleText(warning))));
    if (preview.total === 0) {
      return join([
        notice('info', t('There is nothing to change: the site is already in that state.')),
        warnings,
        this.scopeNote(),
        backLink(),
      ]);
    }
    const history = new SiteHistory();
    const names = new EntityNames(history, [preview.toTree, preview.fromTree]);
    const listed = preview.changes.length;
    const summary = counted('%s item will change, as shown below.', '%s items will change, as shown below.', preview.total);
    return join([
      hasMoved
        ? notice('warning', t('The site has changed since the preview, so nothing was done yet. Check the new preview.'))
        : null,
      warnings,
      tag('p', {}, `${summary} `, t('This becomes a new entry in the history, which can be undone too.')),
      preview.total > listed ? tag('p', {}, t('The preview is limited to the first %s.', numberText(listed))) : null,
      preview.tables.length === 0 ? null : tag('p', {}, t('These tables will be created: %s', preview.tables.join(', '))),
      this.scopeNote(),
      postForm(
        pageUrl(...this.place),
        this.nonceAction,
        hasMoved ? null : hiddenField('previewed', fingerprint(preview)),
        tag(
          'p',
          { class: 'vpdb-buttons' },
          tag('button', { type: 'submit', class: 'button button-primary' }, this.buttonLabel),
          tag('a', { href: pageUrl() }, t('Cancel')),
        ),
      ),
      filePage(plannedFiles(preview, history), names, this.place),
    ]);
  }

  private scopeNote(): Html | null {
    if (dashboardSite() === null) return null;
    const sentence = t('Only this site is changed. For users and whatever else the sites share, use the %s.');
    return tag('p', {}, format(sentence, link(networkPageUrl(...this.place), t("network's history"))));
  }
}

function fingerprint(preview: Preview): string {
  return md5(serialize([preview.total, preview.changes]));
}

function* plannedFiles(preview: Preview, history: SiteHistory): Generator<FileChange> {
  const from = new TreeEditor(history.repository.objects, preview.fromTree);
  const to = new TreeEditor(history.repository.objects, preview.toTree);
  for (const change of preview.changes)
    yield { path: change.file, before: entryAt(from, change.file), after: entryAt(to, change.file) };
}

function entryAt(tree: TreeEditor, path: string): TreeEntry | null {
  const id = tree.blobId(path);
  return id === null ? null : { mode: FILE_MODE, name: basename(path), id };
}

/** Leads on to the new commit, unless there is something to tell that the commit does not hold. */
function outcome(applied: Applied): Html {
  const commit = applied.commit;
  const remarks = [
    ...[...applied.warnings, ...applied.faults].map((warning) => notice('warning', visibleText(warning))),
    lockedNotice(t('History holds no passwords. These users have to reset theirs:'), applied.lockedUsers),
    lockedNotice(t('History holds no passwords. These protected posts need a new one:'), applied.lockedPosts),
  ].filter((remark) => remark !== null);
  if (commit !== null && remarks.length === 0) redirectTo(pageUrl(['commit', commit], ['done', '1']));
  const message =
    commit === null
      ? join([t('There was nothing to change.')])
      : join([t('Done.'), link(commitUrl(commit), t('See what changed'))], ' ');
  return join([notice('success', message), join(remarks), backLink()]);
}

function lockedNotice(sentence: string, names: readonly string[]): Html | null {
  return names.length === 0 ? null : notice('warning', sentence, bulletList(names.map((name) => visibleText(name))));
}

function backLink(): Html {
  return tag('p', {}, link(pageUrl(), t('Back to all changes')));
}
