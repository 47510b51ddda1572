import type { Catalog } from '../../entities/catalog';
import { MAIN_SITE } from '../../entities/entity-table';
import type { EntityFile } from '../../formats/entity-file';
import { readIni } from '../../formats/ini-reader';
import { writeIni } from '../../formats/ini-writer';
import type { ObjectStore } from '../../git/object-store';
import { TreeEditor } from '../../git/tree-editor';
import { type Address, addressIn, addressOf } from '../site-addresses';

/** A network's tables hold its domain and path as plain text. This gives a tree the address that `ours` has. */
export function atOurAddress(objects: ObjectStore, catalog: Catalog, tree: string, ours: string): string {
  const editor = new TreeEditor(objects, tree);
  const from = catalog.isNetwork ? addressIn(editor, catalog, 'site', 1) : null;
  const to = from === null ? null : addressIn(new TreeEditor(objects, ours), catalog, 'site', 1);
  if (from === null || to === null || (from.domain === to.domain && from.path === to.path)) return tree;
  for (const table of catalog.fileTables(MAIN_SITE).filter((candidate) => ['site', 'blog'].includes(candidate.entity))) {
    for (const folder of editor.list(table.folder())) {
      for (const entry of editor.list(`${table.folder()}/${folder.name}`)) {
        const file = readIni(objects.readAs('blob', entry.id));
        editor.put(`${table.folder()}/${folder.name}/${entry.name}`, writeIni(moved(file, from, to)));
      }
    }
  }
  return editor.write();
}

/** A site with a domain of its own stays where it is. */
function moved(file: EntityFile, from: Address, to: Address): EntityFile {
  const address = addressOf(file);
  if (!`.${address.domain}`.endsWith(`.${from.domain}`) || !address.path.startsWith(from.path)) return file;
  const fields = new Map(file.fields);
  fields.set('domain', address.domain.slice(0, address.domain.length - from.domain.length) + to.domain);
  fields.set('path', to.path + address.path.slice(from.path.length));
  return { ...file, fields };
}
