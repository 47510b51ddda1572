import { componentOf, CORE, shortPath } from './components';
import type { LoggedFrame, LoggedRequest } from './logged-request';

/** A function, and the place that called it. */
export interface Frame {
  readonly function: string;
  readonly file: string;
  readonly line: number;
}

/** How one logged query came about. */
export class CallStack {
  private readonly frames: readonly LoggedFrame[];
  /** The place of the wpdb method that the caller used. Deeper frames are wpdb's own, or a parent drop-in's. */
  private readonly entry: number;

  constructor(
    private readonly request: LoggedRequest,
    stackNumber: number,
  ) {
    const frames: LoggedFrame[] = [];
    let entry = 0;
    let isInHook = false;
    for (const place of (request.stacks[stackNumber] ?? '').split(',')) {
      const frame = place === '' ? undefined : request.frames[parseInt(place, 10)];
      if (frame === undefined) continue;
      const owner = frame[0].slice(0, strcspn(frame[0], '-:'));
      // Beyond a hook, a wpdb method belongs to another query, whose filter has run this one.
      if (owner === 'WP_Hook') isInHook = true;
      if (!isInHook && request.databaseClasses.includes(owner)) entry = frames.length;
      frames.push(frame);
    }
    this.frames = frames;
    this.entry = entry;
  }

  /** The function that called wpdb, or for code outside any function its file. */
  caller(): string {
    const name = this.frames[this.entry + 1]?.[0] ?? 'require';
    return /^(?:require|include)(?:_once)?$/.test(name)
      ? shortPath(this.frames[this.entry]?.[1] ?? '', this.request.roots)
      : name;
  }

  /** The plugin or theme that is nearest to the query. */
  component(): string {
    for (const frame of this.frames.slice(this.entry)) {
      const component = componentOf(frame[1], this.request.roots);
      if (component !== CORE) return component;
    }
    return CORE;
  }

  /** Innermost first. */
  backtrace(): readonly Frame[] {
    return this.frames.map(([name, file, line]): Frame => ({ function: name, file: shortPath(file, this.request.roots), line }));
  }
}
