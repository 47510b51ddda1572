import { existsSync, readFileSync } from 'node:fs';

/** PHP's error log of one site. */
export class ErrorLog {
  private checked = 0;

  constructor(readonly path: string) {}

  read(): string {
    return existsSync(this.path) ? readFileSync(this.path, 'utf8') : '';
  }

  /** Returns what was logged since the last call, and throws if that holds a warning, notice or deprecation from db.php. */
  checkNewEntries(): string {
    const added = this.read().slice(this.checked);
    this.checked += added.length;
    const faults = added.split(/^(?=\[\d\d-\w{3}-\d{4} )/m)
      .filter((entry) => /^\[.*?\] PHP (Warning|Notice|Deprecated):[^]* in \S*\/db\.php on line \d+/.test(entry));
    if (faults.length > 0) throw new Error(`db.php is not clean under E_ALL:\n${faults.join('')}`);
    return added;
  }
}
