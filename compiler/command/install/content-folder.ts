import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Refusal } from '../errors.ts';
import { calls, descendants, evaluatePath, parsePhpFile, type PhpNode } from '../php-syntax.ts';

export const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory();

/** What wp-config.php sets WP_CONTENT_DIR to. WordPress also looks for that file one folder up. */
function configuredFolder(root: string): string | undefined {
  const above = existsSync(join(root, '../wp-settings.php')) ? [] : [dirname(root)];
  const config = [root, ...above].map((folder) => join(folder, 'wp-config.php')).find((path) => existsSync(path));
  if (config === undefined) return undefined;
  const advice = 'Name the folder with --content-dir.';
  let program: PhpNode;
  try {
    program = parsePhpFile(config);
  } catch (error) {
    throw new Refusal(`Cannot read where ${config} puts wp-content (${(error as Error).message}). ${advice}`);
  }
  const values = [...descendants(program)].filter((node) => calls(node, 'define')).map((call) => call.arguments as PhpNode[])
    .filter(([name]) => name?.value === 'WP_CONTENT_DIR').map(([, value]) => evaluatePath(value, config));
  if (values.length > 1 || values.includes(undefined)) throw new Refusal(`${config} computes WP_CONTENT_DIR as it runs. ${advice}`);
  return values[0];
}

/** Bedrock keeps content in web/app. The wp-content inside its web/wp is not used. */
function bedrockFolder(folder: string): string | undefined {
  const webRoots = [join(folder, 'web'), folder, ...(['wp', 'app'].includes(basename(folder)) ? [dirname(folder)] : [])];
  const web = webRoots.find((root) => isFolder(join(root, 'app')) && existsSync(join(root, '../config/application.php')));
  return web && join(web, 'app');
}

/** `given` is the root of a site or of a Bedrock project, or wp-content itself. */
export function findContentFolder(given: string): string {
  const folder = resolve(given);
  if (!isFolder(folder)) throw new Refusal(`${folder} is not a folder.`);
  const bedrock = bedrockFolder(folder);
  if (bedrock !== undefined) return bedrock;
  const root = basename(folder) === 'wp-content' ? dirname(folder) : folder;
  if (!['wp-load.php', 'wp-config.php'].some((name) => existsSync(join(root, name)))) {
    throw new Refusal(`${folder} holds no WordPress: there is no wp-load.php or wp-config.php in it.`);
  }
  return resolve(configuredFolder(root) ?? join(root, 'wp-content'));
}
