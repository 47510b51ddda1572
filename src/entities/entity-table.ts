import { fileNameFor, folderFor } from '../formats/file-name';
import { DATABASE_FOLDER } from '../store/checkout';
import type { EntityRules } from './entity-rules';

/** The first site of a network, the only site otherwise. Network-wide tables count as its own. */
export const MAIN_SITE = 1;

/** An entity's table on one site. */
export class EntityTable {
  /** In the database. */
  readonly name: string;
  /** The name without the network's prefix, such as `posts` or `2_posts`. */
  readonly scope: string;
  readonly prefix: string;
  readonly entity: string;
  private readonly path: string;

  constructor(
    readonly rules: EntityRules,
    readonly siteId: number,
    basePrefix: string,
  ) {
    this.prefix = sitePrefix(basePrefix, siteId);
    this.name = this.prefix + rules.definition.table;
    this.scope = this.name.slice(basePrefix.length);
    this.entity = rules.definition.name;
    this.path = `${siteFolder(siteId)}/${rules.definition.table}`;
  }

  folder(): string {
    return this.path;
  }

  /** `id` is a VPID or a portable natural key. */
  pathOf(id: string): string {
    const name = fileNameFor(id);
    return `${this.path}/${folderFor(name)}/${name}.ini`;
  }

  hasVpids(): boolean {
    return !this.rules.definition.naturalKey;
  }
}

/** One file: a row of a table whose rows have files, by its ID or natural key as the database holds it. */
export interface EntityKey {
  readonly table: EntityTable;
  readonly key: string;
}

export function sitePrefix(basePrefix: string, siteId: number): string {
  return siteId === MAIN_SITE ? basePrefix : `${basePrefix}${siteId}_`;
}

export interface TableNameParts {
  readonly siteId: number;
  /** In lower case, since some servers ignore the case of table names. */
  readonly unprefixed: string;
}

/** Null for a table that lacks the prefix. */
export function splitTableName(name: string, basePrefix: string, isNetwork: boolean): TableNameParts | null {
  if (name.slice(0, basePrefix.length).toLowerCase() !== basePrefix.toLowerCase()) return null;
  const rest = name.slice(basePrefix.length).toLowerCase();
  const site = isNetwork ? (/^([1-9]\d{0,8})_/.exec(rest)?.[1] ?? '') : '';
  if (site === '' || site === '1') return { siteId: MAIN_SITE, unprefixed: rest };
  return { siteId: parseInt(site, 10), unprefixed: rest.slice(site.length + 1) };
}

export function siteFolder(siteId: number): string {
  return siteId === MAIN_SITE ? DATABASE_FOLDER : `${DATABASE_FOLDER}/sites/${siteId}`;
}

/** Where the tree keeps the CREATE TABLE of an unprefixed table. */
export function schemaPath(siteId: number, table: string): string {
  return `${siteFolder(siteId)}/.schema/${table}.sql`;
}

export function isId(text: string): boolean {
  return (
    text.length > 0 && text.length < 19 && strspn(text, '0123456789') === text.length && (text === '0' || !text.startsWith('0'))
  );
}
