import { listFolder } from '../platform/files';

const LEVELS = 4;

/**
 * Looks upwards from where db.php was named, where it really is, and the working folder. WordPress may also lie in a
 * folder beside the content, as in Bedrock.
 */
export function findLoader(script: string, dropIn: string): string | null {
  const working = getcwd();
  const folders = [realpath(dirname(script)), dirname(dropIn)];
  // With wp-content itself a symlink, only the path as it was typed leads back to the site.
  const typedParent = realpath(dirname(dirname(script)));
  for (const start of [script.includes('/') ? typedParent : false, ...folders, working]) {
    const loader = start === false ? null : loaderAbove(start);
    if (loader !== null) return loader;
  }
  return null;
}

function loaderAbove(start: string): string | null {
  let folder = start;
  for (let level = 0; level < LEVELS; level++) {
    if (isLoader(`${folder}/wp-load.php`)) return `${folder}/wp-load.php`;
    // Only a site's own root is searched, so that a neighbouring site is never taken.
    const names: readonly string[] = quietly(is_file(`${folder}/wp-config.php`)) ? listFolder(folder) : [];
    for (const name of names) {
      if (isLoader(`${folder}/${name}/wp-load.php`)) return `${folder}/${name}/wp-load.php`;
    }
    folder = dirname(folder);
  }
  return null;
}

function isLoader(path: string): boolean {
  return quietly(is_file(path));
}
