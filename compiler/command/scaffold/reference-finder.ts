import { coreEntities, withoutPrefix } from './plugin-tables.ts';
import type { Table } from './read-tables.ts';

export interface Entity {
  readonly name: string;
  /** Without prefix. */
  readonly tableName: string;
  readonly table: Table;
  readonly key: string;
  /** Its key is a number that differs between sites. */
  readonly numbered: boolean;
}

const coreWords = new Map(Object.entries({
  post: 'post', page: 'post', attachment: 'post', image: 'post', thumbnail: 'post',
  user: 'user', author: 'user', created_by: 'user', updated_by: 'user', modified_by: 'user',
  term: 'term', term_taxonomy: 'term_taxonomy', comment: 'comment',
}));

const sharedLength = (first: string, second: string) => [...first].findIndex((letter, at) => letter !== second[at]);

/** Tells which entity a column points to: by its foreign key, or else by its name. */
export class ReferenceFinder {
  constructor(private readonly entities: readonly Entity[], private readonly prefix: string) {}

  targetOf(table: Table, column: string): string | undefined {
    if (!table.columns.get(column)?.isInteger) return undefined;
    const foreignKey = table.foreignKeys.get(column);
    if (foreignKey === undefined) return this.guess(table, column);
    const tableName = withoutPrefix(foreignKey.table, this.prefix) ?? '';
    const entity = this.entities.find((other) => other.tableName === tableName && other.key === foreignKey.column);
    return entity?.numbered ? entity.name : coreEntities.get(tableName);
  }

  private guess(table: Table, column: string): string | undefined {
    const words = column.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase();
    const self = this.entities.find((entity) => entity.table === table);
    if (/^parent(_id)?$/.test(words)) return self?.numbered ? self.name : undefined;
    if (!words.endsWith('_id')) return coreWords.get(words.replace(/^.*_(?=author$)/, ''));
    // For billing_user_id: billing_user, then user.
    const parts = words.split('_').slice(0, -1);
    for (const subject of parts.map((_, start) => parts.slice(start).join('_'))) {
      const target = this.sibling(table, subject, parts.includes('parent')) ?? coreWords.get(subject);
      if (target !== undefined) return target;
    }
    return undefined;
  }

  /** An entity of the same plugin, which the first word of the tables' names tells. The closest name wins. */
  private sibling(table: Table, subject: string, mayBeSelf: boolean): string | undefined {
    const own = withoutPrefix(table.name, this.prefix) ?? '';
    const samePlugin = ({ tableName }: Entity) => tableName.split('_')[0] === own.split('_')[0];
    const closeness = ({ tableName }: Entity) => sharedLength(`${tableName}\0`, own) * 1000 - tableName.length;
    return this.entities
      .filter((entity) => entity.numbered && (mayBeSelf || entity.table !== table))
      .filter((entity) => entity.name === subject || (samePlugin(entity) && entity.name.endsWith(`_${subject}`)))
      .sort((first, second) => closeness(second) - closeness(first))[0]?.name;
  }
}
