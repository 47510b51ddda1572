import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached, cacheKey } from '../cache.ts';
import { projectRoot } from '../project-root.ts';
import { unpackZip } from './zip.ts';

let unpacked: Promise<string> | undefined;

/** The SQLite Database Integration plugin, as Playground's npm package ships it. */
export function sqlitePlugin(): Promise<string> {
  return (unpacked ??= unpack());
}

function unpack(): Promise<string> {
  const archive = readFileSync(join(projectRoot, 'node_modules/@wp-playground/cli/sqlite-database-integration.zip'));
  return cached(`sqlite-plugin-${cacheKey(archive.toString('base64'))}`, (folder, scratch) => unpackZip(archive, folder, scratch));
}

/** The plugin's own drop-in, filled in as its activation would. */
export function sqliteDropIn(pluginFolder: string, pathSeenByPhp = pluginFolder): string {
  return readFileSync(join(pluginFolder, 'db.copy'), 'utf8').replace('{SQLITE_IMPLEMENTATION_FOLDER_PATH}', () => pathSeenByPhp);
}
