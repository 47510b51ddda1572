import type { Recorder } from '../capture/recorder';
import { Request } from '../proxy/request';
import { whyStandingAside } from '../proxy/stand-aside';
import { Store } from '../store/store';
import { type Arguments, optionValue } from './arguments';
import { UsageError } from './command';
import type { Console } from './console';

/** One run of a command. */
export class Invocation {
  readonly operands: readonly string[];

  /** `program` is `php wp-content/db.php` or `wp vp`, for advice that names another command. */
  constructor(private readonly parsed: Arguments, readonly console: Console, readonly program: string) {
    this.operands = parsed.operands;
  }

  /** Whether a switch or option is given. */
  has(name: string): boolean {
    return this.parsed.options.has(name);
  }

  option(name: string): string | null {
    return optionValue(this.parsed, name);
  }

  /** For an option that may be repeated. WP-CLI passes on only the last. */
  optionValues(name: string): readonly string[] {
    return this.parsed.options.get(name) ?? [];
  }

  /** A whole number from 1. */
  count(name: string, fallback: number): number {
    const text = this.option(name);
    if (text === null) return fallback;
    if (!/^[1-9]\d{0,8}$/.test(text)) throw new UsageError(`--${name} takes a whole number from 1, not "${text}".`);
    return parseInt(text, 10);
  }

  isDryRun(): boolean {
    return this.has('dry-run');
  }

  /** For reading history, which works under VP_DISABLED too. Throws if there is none. */
  store(): Store {
    const store = Store.find();
    if (store === null || !is_dir(store.gitDir())) throw new Error(`There is no history yet. Run: ${this.program} init`);
    return Store.open();
  }

  /** Throws while vpdb is paused. */
  recorder(): Recorder {
    const request = Request.current;
    if (request === null) {
      throw new Error(whyStandingAside() ?? 'vpdb is switched off by VP_DISABLED. Remove that constant from wp-config.php first.');
    }
    return request.recorder();
  }
}
