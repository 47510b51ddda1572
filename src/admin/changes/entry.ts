// A commit as the page names it and links to it.
import type { LoggedCommit } from '../../reports/search-commits';
import { visibleText } from '../diff/visible-text';
import { Html, join } from '../html';
import { type Parameter, pageUrl } from '../page/address';
import { t } from '../words';

export function titleOf(entry: LoggedCommit): string {
  return entry.message.sentence.trim() === '' ? t('(no message)') : visibleText(entry.message.sentence);
}

export function authorOf(entry: LoggedCommit): Html {
  const avatar = get_avatar(entry.commit.author.email, 24);
  return join([avatar === false ? null : Html.trusted(avatar), visibleText(entry.commit.author.name)]);
}

export function shortId(id: string): string {
  return id.slice(0, 10);
}

export function commitUrl(id: string): string {
  return pageUrl(['commit', id]);
}

export function undoPlace(ids: readonly string[]): readonly Parameter[] {
  return [['action', 'undo'], ...ids.map((id): Parameter => ['commits[]', id.slice(0, 12)])];
}

export function undoUrl(ids: readonly string[]): string {
  return pageUrl(...undoPlace(ids));
}

export function rollbackUrl(id: string): string {
  return pageUrl(['action', 'rollback'], ['commit', id]);
}
