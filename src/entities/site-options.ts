import { type Connection, DatabaseError, quoteName, selectValues } from '../database/connection';
import { MAIN_SITE, sitePrefix } from './entity-table';

/** What the database says about a site, unfiltered, so that every request sees the same. */
export interface SiteOptions {
  /** The home URL, then WordPress's own if it differs. None while the site is not installed. */
  readonly urls: readonly string[];
  readonly plugins: readonly string[];
  readonly themes: readonly string[];
}

export function readSiteOptions(connection: Connection, basePrefix: string, siteId: number, isNetwork: boolean): SiteOptions {
  const options = readOptions(connection, `${sitePrefix(basePrefix, siteId)}options`);
  const forNetwork: readonly string[] =
    isNetwork && siteId === MAIN_SITE
      ? selectValues(
          connection,
          `SELECT meta_value FROM ${quoteName(`${basePrefix}sitemeta`)} WHERE meta_key = 'active_sitewide_plugins'`,
        )
      : [];
  const plugins: string[] = [];
  for (const match of [options.get('active_plugins') ?? '', ...forNetwork].join('').matchAll(/s:\d+:"([^"]+)";/g)) {
    plugins.push(match[1] ?? '');
  }
  return {
    urls: distinctValues(options, ['home', 'siteurl']),
    plugins,
    themes: distinctValues(options, ['template', 'stylesheet']),
  };
}

function readOptions(connection: Connection, table: string): ReadonlyMap<string, string> {
  const options = new Map<string, string>();
  try {
    for (const row of connection.select(
      `SELECT option_name, option_value FROM ${quoteName(table)}
       WHERE option_name IN ('home', 'siteurl', 'active_plugins', 'template', 'stylesheet')`,
    ))
      options.set(row.get('option_name') ?? '', row.get('option_value') ?? '');
  } catch (error) {
    if (!(error instanceof DatabaseError) || !error.isMissingTable()) throw error;
  }
  return options;
}

function distinctValues(options: ReadonlyMap<string, string>, names: readonly string[]): readonly string[] {
  return [...new Set(names.map((name) => options.get(name) ?? ''))].filter((value) => value !== '');
}
