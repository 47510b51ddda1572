import type { EntityFile, Value } from '../../formats/entity-file';
import { flatText } from '../../formats/flat-text';
import { readIni } from '../../formats/ini-reader';
import { writeIni } from '../../formats/ini-writer';
import type { TreeEditor } from '../../git/tree-editor';
import { titleOf } from '../entity-blobs';
import type { TreeChooser, TreeConflict } from '../merge-trees';

/**
 * Whoever has registered a login on one site must not gain the roles of its namesake on the other, as a merge by key
 * would have it. Any difference in roles is a conflict, whose outcome goes into both trees. Gives the open ones.
 */
export function settleRoles(ours: TreeEditor, theirs: TreeEditor, path: string, choose: TreeChooser): readonly TreeConflict[] {
  const ourUser = readIni(ours.read(path) ?? '');
  const theirUser = readIni(theirs.read(path) ?? '');
  const open: TreeConflict[] = [];
  for (const field of new Set([...ourUser.fields.keys(), ...theirUser.fields.keys()])) {
    const ourRoles = flatText(ourUser.fields.get(field) ?? null);
    const theirRoles = flatText(theirUser.fields.get(field) ?? null);
    if (!field.endsWith('capabilities#1') || ourRoles === theirRoles) continue;
    const id = sha1(serialize([path, field, ourRoles, theirRoles])).slice(0, 8);
    const conflict: TreeConflict = {
      id,
      file: path,
      entity: 'user',
      entityId: ourUser.id,
      title: titleOf(ourUser),
      field,
      path: '',
      ours: ourRoles,
      theirs: theirRoles,
    };
    const side = choose(conflict);
    if (side === null) open.push(conflict);
    if (side === 'theirs') copyField(theirUser, field, ours, path);
    else copyField(ourUser, field, theirs, path);
  }
  return open;
}

function copyField(source: EntityFile, field: string, tree: TreeEditor, path: string): void {
  const file = readIni(tree.read(path) ?? '');
  const fields = new Map<string, Value>(file.fields);
  if (source.fields.has(field)) fields.set(field, source.fields.get(field) ?? null);
  else fields.delete(field);
  tree.put(path, writeIni({ ...file, fields }));
}
