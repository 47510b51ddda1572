import { schemaPath, sitePrefix } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import { TreeEditor } from '../git/tree-editor';
import { localCreateTable } from '../sql/create-table';
import { InvalidTableDefinition } from '../sql/create-table-check';
import type { Difference, SchemaFile } from './difference';
import { InvalidFileError } from './refusals';

/** Name → CREATE TABLE of the tracked tables that the target has and the database lacks. Checks every new definition. */
export function missingTables(data: SiteData, difference: Difference): ReadonlyMap<string, string> {
  const target = new TreeEditor(difference.objects, difference.target);
  const files: SchemaFile[] = [...difference.schemaFiles()];
  for (const owner of difference.tables()) {
    for (const table of data.catalog.tablesOfFiles(owner)) {
      const name = owner.prefix + table;
      if (data.shape(name) === null) files.push({ path: schemaPath(owner.siteId, table), siteId: owner.siteId, table, name });
    }
  }
  const statements = new Map<string, string>();
  for (const file of files) {
    const prefix = sitePrefix(data.catalog.basePrefix, file.siteId);
    const name = file.name;
    const text = target.read(file.path);
    if (text === null) continue;
    try {
      const sql = localCreateTable(text, prefix, file.table);
      if (data.catalog.tracked(name) !== null && data.shape(name) === null) statements.set(name, sql);
    } catch (error) {
      if (error instanceof InvalidTableDefinition) throw new InvalidFileError(file.path, error.reason);
      throw error;
    }
  }
  return statements;
}
