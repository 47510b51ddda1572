import { diffSequences } from '../../formats/sequence-diff';
import { commonPrefix } from '../../git/common-bytes';
import { Html, join, tag } from '../html';
import { counted, sizeText, t } from '../words';
import { excerpt, isBinary, visibleText } from './visible-text';

const CONTEXT_LINES = 2;
/** WordPress's renderer takes time by the square of the lines in a change, and of the words in a line. */
const LINES_AT_ONCE = 20;
const LONGEST_LINE = 4000;
const MOST_ROWS = 400;
const MOST_BYTES = 100000;
const MOST_LINES = 50000;

/** The old text beside the new, with the words that differ marked. Null stands for no value. */
export function textDiff(before: string | null, after: string | null): Html {
  if (isBinary(before ?? '') || isBinary(after ?? '')) return sideBySide(binarySummary(before), binarySummary(after));
  if (before === '' || after === '') {
    const other = before === '' ? after : before;
    if ((other ?? '').length <= LONGEST_LINE) return sideBySide(plainValue(before), plainValue(after));
  }
  return new TextDiff(before !== null && after !== null).compare(linesOf(before), linesOf(after));
}

/** Two values in the colours of a diff. */
export function sideBySide(before: Html | null, after: Html | null): Html {
  const old = before === null ? null : cell('diff-deletedline', 'minus', t('Deleted:'), before);
  const fresh = after === null ? null : cell('diff-addedline', 'plus', t('Added:'), after);
  return tag('table', { class: 'diff', role: 'presentation' }, tag('tr', {}, old, fresh));
}

class TextDiff {
  private readonly renderer: WP_Text_Diff_Renderer_Table;
  private readonly rows: Html[] = [];
  private rowCount = 0;
  private bytes = 0;
  private isShortened = false;

  constructor(private readonly isSplit: boolean) {
    if (!class_exists('WP_Text_Diff_Renderer_Table', false)) require_once(`${ABSPATH}${WPINC}/wp-diff.php`);
    this.renderer = new WP_Text_Diff_Renderer_Table({ show_split_view: isSplit });
  }

  compare(before: readonly string[], after: readonly string[]): Html {
    let position = 0;
    for (const hunk of diffSequences(before, after)) {
      if (this.isFull()) break;
      this.addUnchanged(
        before.slice(position, hunk.start),
        position === 0 && this.rowCount === 0 ? 0 : CONTEXT_LINES,
        CONTEXT_LINES,
      );
      this.addChange(before.slice(hunk.start, hunk.end), after.slice(hunk.sideStart, hunk.sideEnd));
      position = hunk.end;
    }
    if (!this.isShortened || this.hasRoom()) this.addUnchanged(before.slice(position), CONTEXT_LINES, 0);
    if (this.isShortened) this.addNote(t('Shortened: the change is too long to show in full.'));
    return tag('table', { class: 'diff', role: 'presentation' }, join(this.rows));
  }

  private addUnchanged(lines: readonly string[], leading: number, trailing: number): void {
    const skipped = lines.length - leading - trailing;
    if (skipped <= 1) {
      this.addContext(lines);
      return;
    }
    this.addContext(lines.slice(0, leading));
    this.addNote(counted('%s unchanged line', '%s unchanged lines', skipped));
    this.addContext(lines.slice(lines.length - trailing));
  }

  private addContext(lines: readonly string[]): void {
    if (lines.length > 0) this.add(this.renderer._context(lines.map((line) => visibleText(excerpt(line, 0, 400)))), lines.length);
  }

  private addChange(before: readonly string[], after: readonly string[]): void {
    for (let start = 0; start < Math.max(before.length, after.length) && !this.isFull(); start += LINES_AT_ONCE) {
      const oldLines = before.slice(start, start + LINES_AT_ONCE);
      const newLines = after.slice(start, start + LINES_AT_ONCE);
      const old = this.fitted(oldLines, newLines);
      const fresh = this.fitted(newLines, oldLines);
      const count = Math.max(old.length, fresh.length);
      if (old.length === 0) this.add(this.renderer._added(fresh), count);
      else if (fresh.length === 0) this.add(this.renderer._deleted(old), count);
      else this.add(this.renderer._changed(old, fresh), count);
    }
  }

  /** A line that is too long is shown from just before where it departs from its counterpart. */
  private fitted(lines: readonly string[], counterparts: readonly string[]): readonly string[] {
    return lines.map((line, index) => {
      const other = counterparts[index] ?? '';
      if (Math.max(line.length, other.length) <= LONGEST_LINE) return visibleText(line);
      this.isShortened = true;
      return visibleText(excerpt(line, commonPrefix(line, 0, other, 0) - 200, LONGEST_LINE));
    });
  }

  private hasRoom(): boolean {
    return this.rowCount < MOST_ROWS && this.bytes < MOST_BYTES;
  }

  /** Ask only when there is more to show. */
  private isFull(): boolean {
    if (this.hasRoom()) return false;
    this.isShortened = true;
    return true;
  }

  private add(markup: string, rows: number): void {
    this.rows.push(Html.trusted(markup));
    this.rowCount += rows;
    this.bytes += markup.length;
  }

  private addNote(text: string): void {
    this.rows.push(tag('tr', {}, tag('td', { class: 'vpdb-gap', colspan: this.isSplit ? '2' : null }, text)));
  }
}

/** The lines past the limit stay together as the last. */
function linesOf(text: string | null): readonly string[] {
  return text === null ? [] : explode('\n', text, MOST_LINES);
}

function plainValue(text: string | null): Html | null {
  if (text === null) return null;
  return text === '' ? tag('em', {}, t('(empty)')) : join([visibleText(text)]);
}

function binarySummary(bytes: string | null): Html | null {
  if (bytes === null) return null;
  if (!isBinary(bytes)) return join([visibleText(excerpt(bytes, 0, 400))]);
  return tag('em', {}, t('Binary data, %1$s, SHA-1 %2$s', sizeText(bytes.length), sha1(bytes).slice(0, 10)));
}

function cell(look: string, icon: string, label: string, content: Html): Html {
  return tag(
    'td',
    { class: look },
    tag('span', { class: `dashicons dashicons-${icon}`, 'aria-hidden': 'true' }),
    tag('span', { class: 'screen-reader-text' }, `${label} `),
    content,
  );
}
