import { existsSync, readFileSync } from 'node:fs';

const startOfEntry = /^(?=\[\d\d-\w{3}-\d{4} )/m;
// PHP says this whenever it compiles such a function, whatever calls it. Some WordPress releases have one.
const aboutCoreSignature = /^\[.*?\] PHP Deprecated: {2}Optional parameter .* in \S*\/wp-(includes|admin)\/\S+ on line \d+\n$/;

/** PHP's error log of one site. */
export class ErrorLog {
  private checked = 0;

  constructor(readonly path: string) {}

  read(): string {
    const entries = existsSync(this.path) ? readFileSync(this.path, 'utf8').split(startOfEntry) : [];
    return entries.filter((entry) => !aboutCoreSignature.test(entry)).join('');
  }

  /** Returns what was logged since the last call, and throws if that holds a warning, notice or deprecation from db.php. */
  checkNewEntries(): string {
    const added = this.read().slice(this.checked);
    this.checked += added.length;
    const faults = added.split(startOfEntry)
      .filter((entry) => /^\[.*?\] PHP (Warning|Notice|Deprecated):[^]* in \S*\/db\.php on line \d+/.test(entry));
    if (faults.length > 0) throw new Error(`db.php is not clean under E_ALL:\n${faults.join('')}`);
    return added;
  }
}
