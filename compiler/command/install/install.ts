import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { Refusal } from '../errors.ts';
import { readPackageFile } from '../package-files.ts';
import { findContentFolder, isFolder } from './content-folder.ts';
import { headerField, readDropIn, type DropIn } from './existing-drop-in.ts';
import { placeDropIn } from './place-drop-in.ts';

function describe({ owner, linkTarget }: DropIn): string {
  return `belongs to ${owner ?? 'a plugin that does not name itself'}${linkTarget === null ? '' : ` (it is a link to ${linkTarget})`}`;
}

async function confirm(question: string): Promise<void> {
  if (!process.stdin.isTTY) throw new Refusal(`${question} Run again with --yes to agree. Nothing was changed.`);
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await new Promise<string>((answered) => terminal.once('close', () => answered('')).question(`${question} [y/N] `, answered));
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Refusal('Nothing was changed.');
}

/** By the numbers first; 1.0.0-beta comes before 1.0.0. */
function isNewer(version: string, than: string): boolean {
  const sortable = (text: string) => (text.includes('-') ? text : `${text}-zzz`);
  return sortable(version).localeCompare(sortable(than), 'en', { numeric: true }) > 0;
}

function upgrade(folder: string, installed: DropIn, contents: Buffer, version: string): string {
  const path = join(folder, 'db.php');
  if (installed.contents?.equals(contents)) return `${path} is vpdb ${version} already.`;
  if (isNewer(installed.version ?? '0', version)) {
    throw new Refusal(`${path} is vpdb ${installed.version}, which is newer than this ${version}. To go back, delete it first.`);
  }
  placeDropIn(folder, contents, null);
  const link = installed.linkTarget === null ? '' : ` It was a link; ${installed.linkTarget} is unchanged.`;
  if (installed.version === version) return `Replaced ${path} with another build of vpdb ${version}.${link}`;
  return `Upgraded ${path} from vpdb ${installed.version ?? '(no version)'} to ${version}.${link}`;
}

/** Gives the drop-in that has to become db-parent.php, once the user agrees. */
async function makeRoom(folder: string, other: DropIn, parent: DropIn | null, agreed: boolean): Promise<DropIn | null> {
  console.log(`${join(folder, 'db.php')} ${describe(other)}.`);
  // A plugin that has written its db.php over ours has its copy in db-parent.php already.
  const keptAlready = other.contents !== null && parent?.contents?.equals(other.contents) === true
    && parent.linkTarget === other.linkTarget;
  if (parent !== null && !keptAlready) {
    throw new Refusal(`${join(folder, 'db-parent.php')} exists too, and ${describe(parent)}. Remove the one that is not in use.`);
  }
  if (!agreed) await confirm('Move it to db-parent.php, from where vpdb loads it?');
  return keptAlready ? null : other;
}

export async function install(site: string, contentFolder: string | undefined, agreed: boolean): Promise<number> {
  const folder = contentFolder === undefined ? findContentFolder(site) : resolve(contentFolder);
  if (!isFolder(folder)) throw new Refusal(`The content folder ${folder} does not exist. Name the right one with --content-dir.`);
  const path = join(folder, 'db.php');
  if (isFolder(path)) throw new Refusal(`${path} is a folder. Move it away first.`);
  const contents = readPackageFile('dist/db.php');
  const version = headerField(contents, 'Version') ?? '';
  const existing = readDropIn(path);
  if (headerField(existing?.contents ?? null, 'Plugin Name') === 'vpdb' && existing !== null) {
    console.log(upgrade(folder, existing, contents, version));
    return 0;
  }
  const parent = readDropIn(join(folder, 'db-parent.php'));
  placeDropIn(folder, contents, existing && await makeRoom(folder, existing, parent, agreed));
  console.log(`Installed vpdb ${version} as ${path}.`);
  const loaded = existing ?? parent;
  if (loaded !== null) console.log(`It loads db-parent.php, which ${describe(loaded)}.`);
  console.log(`The history starts with the site's next request, or now with: php "${path}" init`);
  return 0;
}
