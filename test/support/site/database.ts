import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { capture } from '../../../scripts/commands.ts';
import { clientOptions } from './mariadb-server.ts';
import { runSql, type Row } from './sql-runner.ts';
import { testRun } from './test-run.ts';

export interface Database {
  /** What wp-config.php needs to reach it. */
  readonly constants: Record<string, string>;
  query(statements: string[]): Row[];
  dump(): Buffer;
  /** Replaces all tables with those of the dump. */
  load(dump: Buffer | string): void;
  drop(): void;
}

export function mariaDbDatabase(name: string): Database {
  const { socket } = testRun();
  const execute = (...parts: (Buffer | string)[]) => {
    capture('mariadb', [...clientOptions(socket), '--binary-mode'], { input: Buffer.concat(parts.map((part) => Buffer.from(part))) });
  };
  const onServer = (...statements: string[]) => void runSql({ socket, name: '', statements });
  onServer(`CREATE DATABASE ${name}`);
  return {
    constants: { DB_NAME: name, DB_HOST: `localhost:${socket}` },
    query: (statements) => runSql({ socket, name, statements }),
    dump: () => Buffer.from(capture('mariadb-dump', [
      ...clientOptions(socket), '--skip-comments', '--skip-lock-tables', '--hex-blob', name,
    ], { encoding: 'latin1' }), 'latin1'),
    load: (dump) => execute(`DROP DATABASE ${name}; CREATE DATABASE ${name}; USE ${name};\n`, dump),
    drop: () => onServer('SET lock_wait_timeout = 10', `DROP DATABASE IF EXISTS ${name}`),
  };
}

/** Its dump is the database file. */
export function sqliteDatabase(file: string, plugin: string): Database {
  const name = 'wordpress';
  const drop = () => ['', '-wal', '-shm'].forEach((suffix) => rmSync(file + suffix, { force: true }));
  mkdirSync(dirname(file), { recursive: true });
  return {
    constants: { DB_NAME: name, DB_HOST: 'localhost' },
    query: (statements) => runSql({ file, plugin, name, statements }),
    dump() {
      if (existsSync(`${file}-wal`)) capture('php', ['-r', '(new PDO("sqlite:$argv[1]"))->exec("PRAGMA wal_checkpoint");', file]);
      return readFileSync(file);
    },
    load(dump) {
      drop();
      writeFileSync(file, dump);
    },
    drop,
  };
}
