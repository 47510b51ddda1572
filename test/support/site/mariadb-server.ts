import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cached, cacheKey } from '../../../scripts/cache.ts';
import { capture, findCommand } from '../../../scripts/commands.ts';

/** A `mysqld` to run the tests on, in MariaDB's place. */
export const mySqlProgram = process.env.VPDB_MYSQLD;

const storage = ['--innodb-log-file-size=32M', '--innodb-file-per-table=0'];
const common = ['--innodb-use-native-aio=0', '--max-allowed-packet=64M', '--character-set-server=utf8mb4'];
// The data is thrown away, so nothing waits for the disk.
const throwaway = [
  '--innodb-flush-log-at-trx-commit=0', '--innodb-doublewrite=0', '--innodb-stats-persistent=0',
  '--loose-debug-no-sync', '--loose-skip-sync-frm', '--innodb-buffer-pool-size=256M',
];

export function clientOptions(socket: string): string[] {
  return ['--no-defaults', `--socket=${socket}`, '--user=root', '--default-character-set=utf8mb4', '--max-allowed-packet=64M'];
}

interface Server {
  program: string;
  options: string[];
  initialise(data: string): void;
}

const user = `--user=${userInfo().username}`;

function mariaDb(): Server {
  const program = findCommand('mariadbd');
  if (program === undefined) throw new Error('MariaDB is not installed. `npm test` installs it or says how.');
  const access = ['--auth-root-authentication-method=normal', '--skip-test-db'];
  return {
    program,
    options: storage,
    initialise: (data) => capture('mariadb-install-db', ['--no-defaults', `--datadir=${data}`, user, ...access, ...storage]),
  };
}

/** Without the X protocol, whose port `--skip-networking` leaves to an option of its own. */
function mySql(program: string): Server {
  return {
    program,
    options: ['--mysqlx=OFF', '--skip-log-bin', '--innodb-file-per-table=0', '--local-infile=1', '--secure-file-priv='],
    initialise: (data) => capture(program, ['--no-defaults', '--initialize-insecure', `--datadir=${data}`, user]),
  };
}

/** Starts a server that listens only on `socket`, and returns the function that stops it. */
export async function startMariaDb(folder: string, socket: string, tuning = throwaway): Promise<() => Promise<void>> {
  const { program, options, initialise } = mySqlProgram === undefined ? mariaDb() : mySql(mySqlProgram);
  const emptyData = await cached(`mariadb-${cacheKey(capture(program, ['--version']), options)}`, initialise);
  cpSync(emptyData, folder, { recursive: true });
  const log = join(folder, 'server.log');
  const child = spawn(program, [
    '--no-defaults', `--datadir=${folder}`, `--tmpdir=${folder}`, `--socket=${socket}`, '--skip-networking', `--log-error=${log}`, user,
    ...options, ...common, ...tuning,
  ], { stdio: 'ignore' });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill('SIGKILL'));
  while (spawnSync('mariadb', [...clientOptions(socket), '--execute=DO 1']).status !== 0) {
    if (child.exitCode !== null || child.signalCode !== null) throw new Error(`MariaDB did not start:\n${readFileSync(log, 'utf8')}`);
    await sleep(50);
  }
  return async () => {
    child.kill('SIGKILL');
    await exited;
  };
}
