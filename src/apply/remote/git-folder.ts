import { listFolder, readFile } from '../../platform/files';
import { RemoteError } from './remote';

/** The folder with the objects and branches of a store, a bare repository or a work tree. */
export function findGitFolder(path: string): string {
  const headDir = is_file(`${path}/.git`) ? pointedTo(path, '.git') : `${path}/.git`;
  for (const candidate of [headDir, path]) {
    const gitDir = is_file(`${candidate}/commondir`) ? pointedTo(candidate, 'commondir') : candidate;
    if (is_file(`${candidate}/HEAD`) && is_dir(`${gitDir}/objects`)) return checked(path, gitDir);
  }
  throw new RemoteError(is_dir(path) ? `${path} is no Git repository and no vpdb store.` : `The folder ${path} does not exist.`);
}

/** The store of the WordPress in `path`, if it has one in the usual place; otherwise `path`. */
export function storeOrFolder(path: string): string {
  for (const parent of [`${path}/wp-content/vpdb`, path]) {
    const name = listFolder(parent).find((entry) => /^[0-9a-f]{32}$/.test(entry) && is_dir(`${parent}/${entry}/.vpdb`));
    if (name !== undefined) return `${parent}/${name}`;
  }
  return path;
}

/** Whether some work tree has `main` checked out, so that moving it would leave the files there behind. */
export function isMainCheckedOut(gitDir: string): boolean {
  const isBare = /^\s*bare\s*=\s*true\s*$/im.test(readFile(`${gitDir}/config`) ?? '');
  const linked = listFolder(`${gitDir}/worktrees`).map((name) => `${gitDir}/worktrees/${name}`);
  const headDirs: readonly string[] = isBare ? linked : [gitDir, ...linked];
  return headDirs.some((dir) => (readFile(`${dir}/HEAD`) ?? '').trim() === 'ref: refs/heads/main');
}

function pointedTo(folder: string, file: string): string {
  const target = (readFile(`${folder}/${file}`) ?? '').replace(/^gitdir:/, '').trim();
  return /^(?:[A-Za-z]:)?[/\\]/.test(target) ? target : `${folder}/${target}`;
}

function checked(path: string, gitDir: string): string {
  if (is_file(`${gitDir}/shallow`))
    throw new RemoteError(`${path} is a shallow clone. Run \`git fetch --unshallow\` in it.`);
  if (is_file(`${gitDir}/objects/info/alternates`)) {
    throw new RemoteError(`${path} borrows objects from another repository. Clone it with --dissociate.`);
  }
  if (/^\s*(?:objectformat\s*=\s*sha256|refstorage\s*=\s*reftable)/im.test(readFile(`${gitDir}/config`) ?? '')) {
    throw new RemoteError(`${path} uses SHA-256 or reftable, which vpdb cannot read.`);
  }
  return gitDir;
}
