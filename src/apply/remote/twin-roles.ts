import type { Value } from '../../formats/entity-file';
import { readIni } from '../../formats/ini-reader';
import { writeIni } from '../../formats/ini-writer';
import type { ObjectStore } from '../../git/object-store';
import { TreeEditor } from '../../git/tree-editor';

/**
 * Whoever has registered a login on one site must not gain the roles of its namesake on the other, as a merge by key
 * would have it. In the ancestor that this gives, the users at these paths had other roles than on either side, so that
 * any difference between the sides is a conflict.
 */
export function withDisputedRoles(
  objects: ObjectStore,
  base: string | null,
  sides: readonly string[],
  paths: readonly string[],
): string | null {
  if (paths.length === 0) return base;
  const ancestor = new TreeEditor(objects, base);
  for (const side of sides) {
    const files = new TreeEditor(objects, side);
    for (const path of paths) {
      const user = readIni(files.read(path) ?? '');
      const earlier = ancestor.read(path);
      const fields = new Map(earlier === null ? new Map<string, Value>() : readIni(earlier).fields);
      for (const key of user.fields.keys()) {
        if (key.endsWith('capabilities#1')) fields.set(key, '');
      }
      ancestor.put(path, writeIni({ ...user, fields }));
    }
  }
  return ancestor.write();
}
