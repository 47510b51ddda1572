import type { EntityFile, Link, Value } from '../../formats/entity-file';
import { replaceVpids } from '../../formats/portable-text';
import { mapVpids } from '../../formats/vpids';
import { parseChildKey } from '../../entities/field-keys';

/** The file with other VPIDs, in the order that those give its keys and links. */
export function withVpidsReplaced(file: EntityFile, replace: (vpid: string) => string): EntityFile {
  const fields = new Map<string, Value>();
  const children = new Map<string, Value>();
  for (const [key, value] of file.fields) {
    if (parseChildKey(key) === null) fields.set(key, mapVpids(value, replace));
    else children.set(replaceVpids(key, replace), mapVpids(value, replace));
  }
  for (const key of [...children.keys()].sort()) fields.set(key, children.get(key) ?? null);
  const links = new Map<string, readonly Link[]>();
  for (const [name, list] of file.links) {
    const replaced = list.map((link): Link => ({ target: replaceVpids(link.target, replace), columns: link.columns }));
    replaced.sort((a, b) => strcmp(a.target, b.target));
    links.set(name, replaced);
  }
  return { id: replaceVpids(file.id, replace), fields, links };
}
