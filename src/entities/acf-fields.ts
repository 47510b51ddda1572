import { type Connection, quoteList, quoteName, type Row, selectValues } from '../database/connection';
import { childOf } from '../formats/nodes';
import { unfold } from '../formats/serialized-reader';
import { readSerialized, replaceFile } from '../platform/files';
import { Store } from '../store/store';
import type { EntityTable } from './entity-table';
import { META_KEY, META_VALUE } from './table-layout';

/** Tells which type of ACF field a row holds. Beside each value lies a row `_<name>` with the key of its field. */
export class AcfFields {
  private readonly types = new Map<string, string>();
  private owner = '';
  private keysOfOwner: ReadonlyMap<string, string> = new Map<string, string>();
  private remembered: ReadonlyMap<string, string> | null = null;

  constructor(private readonly connection: Connection) {}

  /** Empty for a row that is no field's. `siblings` are the meta rows of its owner. */
  typeOf(table: EntityTable, row: Row, siblings: readonly Row[]): string {
    const key = table.entity === 'option' ? this.keyOfOption(table, row) : this.keyOfMeta(table, row, siblings);
    if (key === null) return '';
    if (!this.types.has(table.prefix + key)) this.load(table.prefix, [key, ...this.keysOfOwner.values()]);
    return this.types.get(table.prefix + key) ?? '';
  }

  private keyOfOption(table: EntityTable, row: Row): string | null {
    const name = this.connection.quote(`_${row.get('option_name') ?? ''}`);
    return fieldKey(
      selectValues(this.connection, `SELECT option_value FROM ${quoteName(table.name)} WHERE option_name = ${name}`)[0] ?? '',
    );
  }

  private keyOfMeta(table: EntityTable, row: Row, siblings: readonly Row[]): string | null {
    const owner = `${table.name} ${row.get(table.rules.parentColumn ?? '') ?? ''}`;
    if (owner !== this.owner) {
      const keys = new Map<string, string>();
      for (const sibling of siblings) {
        const key = fieldKey(sibling.get(META_VALUE) ?? '');
        if (key !== null) keys.set(sibling.get(META_KEY) ?? '', key);
      }
      this.owner = owner;
      this.keysOfOwner = keys;
    }
    return this.keysOfOwner.get(`_${row.get(META_KEY) ?? ''}`) ?? null;
  }

  /** A field that has gone with its code keeps the type that it had, or its passwords would enter history. */
  private load(prefix: string, keys: readonly string[]): void {
    const wanted = [...new Set(keys)].filter((key) => !this.types.has(prefix + key));
    const stored = new Map<string, string>();
    for (const post of this.connection.select(
      `SELECT post_name, post_content FROM ${quoteName(`${prefix}posts`)}
       WHERE post_type = 'acf-field' AND post_name IN (${quoteList(this.connection, wanted)}) ORDER BY ID`,
    )) {
      stored.set(post.get('post_name') ?? '', storedType(post.get('post_content') ?? ''));
    }
    const path = Store.open().workFile('acf-fields');
    const remembered = this.remembered ?? readTypes(path);
    const known = new Map(remembered);
    for (const key of wanted) {
      const type = registeredType(key) ?? stored.get(key) ?? remembered.get(prefix + key) ?? '';
      this.types.set(prefix + key, type);
      if (type !== '') known.set(prefix + key, type);
    }
    if (wanted.some((key) => known.get(prefix + key) !== remembered.get(prefix + key))) replaceFile(path, serialize(known));
    this.remembered = known;
  }
}

/** A clone field puts its own key in front of the original's. */
function fieldKey(text: string): string | null {
  return text.startsWith('field_') && text.length < 400 ? text.slice(text.indexOf('_field_') + 1) : null;
}

/** Of a field in PHP or in an `acf-json` folder. */
function registeredType(key: string): string | null {
  const field = function_exists('acf_get_local_field') ? acf_get_local_field(key) : null;
  const type = is_array(field) ? field.get('type') : null;
  return typeof type === 'string' ? type : null;
}

function storedType(settings: string): string {
  const type = childOf(unfold(settings), 'type');
  return type !== null && type.type === 'string' ? type.text : '';
}

function readTypes(path: string): ReadonlyMap<string, string> {
  return (readSerialized(path) as ReadonlyMap<string, string> | null) ?? new Map<string, string>();
}
