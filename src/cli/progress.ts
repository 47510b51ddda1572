import { printableLine } from './terminal-text';

const BAR_WIDTH = 30;
const REDRAW_MILLISECONDS = 100;
const BAR_DELAY_MILLISECONDS = 300;
const LOG_MILLISECONDS = 2000;

/** On standard error: a bar on a terminal, and elsewhere a line now and then. */
export class Progress {
  private readonly isBar: boolean;
  private shownAt: number;
  private hasShown = false;

  constructor(private readonly label: string, private readonly isQuiet: boolean) {
    this.isBar = stream_isatty(STDERR);
    // Quick work shows nothing.
    this.shownAt = Date.now() + (this.isBar ? BAR_DELAY_MILLISECONDS : 0);
  }

  /** `total` may be an estimate, or 0 if there is none. */
  update(done: number, total: number): void {
    if (this.isQuiet || Date.now() - this.shownAt < (this.isBar ? REDRAW_MILLISECONDS : LOG_MILLISECONDS)) return;
    this.show(total === 0 ? null : Math.min(99, Math.floor((done * 100) / total)), total === 0 ? `${done}` : `${done} of ${Math.max(done, total)}`);
  }

  finish(): void {
    if (!this.hasShown) return;
    this.show(100, '');
    if (this.isBar) quietly(fwrite(STDERR, '\n'));
    this.hasShown = false;
  }

  private show(percent: number | null, count: string): void {
    const filled = Math.floor(((percent ?? 0) * BAR_WIDTH) / 100);
    const bar = this.isBar && percent !== null ? ` [${'='.repeat(filled).padEnd(BAR_WIDTH)}]` : '';
    const text = `${printableLine(this.label)}${bar}${percent === null ? '' : ` ${percent}%`}  ${count}`.trimEnd();
    quietly(fwrite(STDERR, this.isBar ? `\r${text}\x1b[K` : `${text}\n`));
    this.shownAt = Date.now();
    this.hasShown = true;
  }
}
