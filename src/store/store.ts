import { Repository } from '../git/repository';
import { ensureFolder, listFolder, readFile, replaceFile, writeFile } from '../platform/files';
import { textSetting } from '../platform/settings';
import { FileLock } from './file-lock';

export const FORMAT_VERSION = 1;

class NewerFormatError extends Error {
  constructor(what: string, version: string) {
    super(`${what} has format ${version}, but vpdb ${VPDB_VERSION} knows only format ${FORMAT_VERSION}. Install a newer db.php.`);
  }
}

/** How long a command or an administrator's action waits for the store's lock. */
export const LONG_WAIT_MILLISECONDS = 30000;

export class StoreBusyError extends Error {
  constructor() {
    super(`Another process has held the lock on the store for ${Math.floor(LONG_WAIT_MILLISECONDS / 1000)} seconds. Try again later.`);
  }
}

export function checkFormat(what: string, version: string): void {
  const digits = version.trim();
  if (/^\d{1,9}$/.test(digits) && parseInt(digits, 10) > FORMAT_VERSION) throw new NewerFormatError(what, digits);
}

export const GUARDS: ReadonlyMap<string, string> = new Map([
  [
    '.htaccess',
    '<IfModule mod_authz_core.c>\nRequire all denied\n</IfModule>\n<IfModule !mod_authz_core.c>\nDeny from all\n</IfModule>\n',
  ],
  ['web.config', '<configuration><system.webServer><handlers accessPolicy="None" /></system.webServer></configuration>\n'],
  ['index.html', ''],
  ['index.php', ''],
  ['.gitignore', '*\n'],
]);

/** The private folder that holds the repository, its readable files and our working files. */
export class Store {
  private constructor(readonly path: string) {}

  /** Null before the first use. */
  static find(): Store | null {
    const given = textSetting('VP_VPDB_DIR');
    if (given !== null) return new Store(given.replace(/(?<=.)[/\\]+$/, ''));
    for (const name of listFolder(defaultParent())) {
      if (name.length === 32 && strspn(name, '0123456789abcdef') === 32) return new Store(`${defaultParent()}/${name}`);
    }
    return null;
  }

  /** Finds or creates the store, and refuses one that a newer vpdb wrote. */
  static open(): Store {
    const store = Store.find() ?? Store.createDefault();
    const version = readFile(store.workFile('format'));
    if (version === null) store.setUp();
    else checkFormat('The store', version);
    return store;
  }

  /** The name cannot be guessed, because nginx and `php -S` serve a folder whatever its .htaccess says. */
  private static createDefault(): Store {
    const parent = defaultParent();
    const lock = FileLock.acquire(`${parent}/.lock`, 3000);
    if (lock === null) throw new Error(`Another process is still creating the store in ${parent}`);
    try {
      writeGuards(parent);
      const store = Store.find() ?? new Store(`${parent}/${bin2hex(random_bytes(16))}`);
      ensureFolder(store.path);
      return store;
    } finally {
      lock.release();
    }
  }

  gitDir(): string {
    return `${this.path}/.git`;
  }

  repository(): Repository {
    return Repository.open(this.gitDir());
  }

  /** A file or folder of ours that is no part of history. */
  workFile(name: string): string {
    return `${this.path}/.vpdb/${name}`;
  }

  /** Whoever changes the repository or our tables holds this lock. Null if it stays taken for that long. */
  lock(waitMilliseconds: number): FileLock | null {
    return FileLock.acquire(this.workFile('lock'), waitMilliseconds);
  }

  lockOrThrow(): FileLock {
    const lock = this.lock(LONG_WAIT_MILLISECONDS);
    if (lock === null) throw new StoreBusyError();
    return lock;
  }

  private setUp(): void {
    writeGuards(this.path);
    Repository.create(this.gitDir());
    replaceFile(this.workFile('format'), `${FORMAT_VERSION}\n`);
  }
}

function defaultParent(): string {
  return `${WP_CONTENT_DIR}/vpdb`;
}

function writeGuards(folder: string): void {
  for (const [name, content] of GUARDS) {
    if (!file_exists(`${folder}/${name}`)) writeFile(`${folder}/${name}`, content);
  }
}
