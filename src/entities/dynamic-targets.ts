import type { Row } from '../database/connection';
import { withSpelledColumns } from '../database/table-shape';
import { CONTENT_TARGET, type PathReference, type ValueRules } from '../formats/reference-rules';
import type { AcfFields } from './acf-fields';
import { META_KEY, META_VALUE, type TableLayout } from './table-layout';

const MENU_REFERENCE = 'VersionPress\\Database\\VpidRepository::getMenuReference';
const ACF_FIELD = '@vpdb_acf_field_target';

const ACF_TARGETS: ReadonlyMap<string, string> = new Map([
  ['image', 'post'],
  ['file', 'post'],
  ['gallery', 'post'],
  ['post_object', 'post'],
  ['relationship', 'post'],
  ['page_link', 'post'],
  ['taxonomy', 'term'],
  ['user', 'user'],
  ['wysiwyg', CONTENT_TARGET],
]);

/** Replaces each `@function` among the targets by the entity that it names for this row. `siblings` share its owner. */
export function resolveTargets(
  rules: ValueRules,
  layout: TableLayout,
  row: Row,
  siblings: readonly Row[],
  acf: AcfFields,
): ValueRules {
  if (!rules.references.some((reference) => reference.target.startsWith('@'))) return rules;
  const references: PathReference[] = [];
  for (const reference of rules.references) {
    let target: string | null = reference.target;
    if (target === ACF_FIELD) {
      const type = acf.typeOf(layout.table, row, siblings);
      if (type === 'password') return { references: [], omitted: [[]] };
      target = ACF_TARGETS.get(type) ?? null;
    } else if (target.startsWith('@')) {
      target = askFunction(target.slice(1), layout, row, siblings);
    }
    if (target !== null) references.push({ ...reference, target });
  }
  return { references, omitted: rules.omitted };
}

function askFunction(name: string, layout: TableLayout, row: Row, siblings: readonly Row[]): string | null {
  if (name.replace(/^\\/, '') === MENU_REFERENCE) return menuItemTarget(siblings);
  const answer = is_callable(name) ? call_user_func(name, withSpelledColumns(layout.shape, row)) : null;
  return typeof answer === 'string' && answer !== '' ? answer : null;
}

/** A custom link's object is the menu item itself. */
function menuItemTarget(siblings: readonly Row[]): string | null {
  const type = siblings.find((row) => row.get(META_KEY) === '_menu_item_type')?.get(META_VALUE) ?? '';
  if (type === 'taxonomy') return 'term';
  return type === 'post_type' || type === 'custom' ? 'post' : null;
}
