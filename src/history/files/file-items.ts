import type { RowChange } from '../../entities/row-changes';
import { asText, filtered } from '../plugin-filters';
import type { FileItem } from '../work';

export function pathItem(path: string): FileItem {
  return { type: 'path', entity: '', id: '', parentId: '', path };
}

/** Reads a list of file items as plugins write it. */
export function asFileItems(list: unknown): readonly FileItem[] {
  const items: FileItem[] = [];
  if (!is_array(list)) return items;
  for (const item of list.values()) {
    if (!is_array(item)) continue;
    const text = (key: string): string => asText(item.get(key)) ?? '';
    items.push({ type: text('type'), entity: text('entity'), id: text('id'), parentId: text('parent-id'), path: text('path') });
  }
  return items;
}

/** What plugins' filters want committed with a row, besides the file that holds it. */
export function itemsFor(change: RowChange): readonly FileItem[] {
  const entity = change.table.entity;
  const parent = change.parent;
  const hook = `${parent === null ? 'vp_entity' : 'vp_meta_entity'}_files_${entity}`;
  if (!has_filter(hook)) return [];
  const own = new Map<string, string | null>([
    ['type', 'storage-file'],
    ['entity', entity],
    ['id', change.id],
    ['parent-id', parent?.id ?? null],
  ]);
  const parents: readonly unknown[] = parent === null ? [] : [parent.before, parent.after];
  const items = asFileItems(filtered(hook, [own], [change.before, change.after, ...parents]));
  return items.filter((item) => item.type !== 'storage-file' || item.entity !== entity || item.id !== change.id);
}
