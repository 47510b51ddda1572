import { textSetting } from '../../platform/settings';
import { RemoteError } from './remote';
import { NETWORK_PROTOCOLS } from './remote-address';

export interface GitResult {
  readonly status: number;
  readonly output: string;
  readonly errors: string;
}

const NOT_FOUND = 127;
/** Inside a Git hook, these point to that hook's repository. */
const OTHER_REPOSITORY =
  /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH|NAMESPACE)$/;

/** Runs `git` on a repository, without a shell. */
export function runGit(gitDir: string, parameters: readonly string[]): GitResult {
  if (!function_exists('proc_open') || !function_exists('proc_close')) {
    throw new RemoteError(
      'Reaching a URL needs the git program, but proc_open is disabled in this PHP. Enable it, or give the path of a clone on this machine.',
    );
  }
  const binary = textSetting('VP_GIT_BINARY') ?? 'git';
  // Files, unlike pipes, cannot fill up while we wait.
  const output = temporaryFile();
  const errors = temporaryFile();
  // eslint-disable-next-line prefer-const -- PHP fills it by reference.
  let pipes: readonly FileHandle[] = [];
  const command = [binary, `--git-dir=${gitDir}`, ...parameters];
  const process = quietly(proc_open(command, [temporaryFile(), output, errors], pipes, null, environment()));
  const status = process === false ? NOT_FOUND : proc_close(process);
  if (status === NOT_FOUND) throw new RemoteError(`Cannot run ${binary}. Install Git, or set VP_GIT_BINARY to its path.`);
  return { status, output: contentOf(output), errors: contentOf(errors) };
}

function environment(): ReadonlyMap<string, string> {
  const variables = new Map<string, string>();
  for (const [name, value] of environmentVariables()) {
    if (!OTHER_REPOSITORY.test(name)) variables.set(name, value);
  }
  // It holds after a redirect or a rewritten URL as well.
  variables.set('GIT_ALLOW_PROTOCOL', NETWORK_PROTOCOLS.join(':'));
  return variables;
}

function temporaryFile(): FileHandle {
  const file = quietly(tmpfile());
  if (file === false) throw new RemoteError('Cannot create a temporary file for the output of git.');
  return file;
}

function contentOf(file: FileHandle): string {
  fseek(file, 0);
  const content = stream_get_contents(file);
  return content === false ? '' : content;
}
