import type { RowQuery } from '../model';
import type { YamlNode } from '../yaml/node';
import { itemsOf, type NodeReader } from './node-reader';

const TERM = /^[ \t\n]*(-?)(\w[\w$-]*)[ \t]*:[ \t]*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^ \t\n"'][^ \t\n]*)/;

class QueryBuilder {
  private readonly required = new Map<string, readonly string[]>();
  private readonly excluded = new Map<string, readonly string[]>();
  private readonly terms: string[] = [];

  add(negated: boolean, field: string, value: string): void {
    const column = field.toLowerCase();
    const pattern = value.toLowerCase();
    if (negated) this.excluded.set(column, [...(this.excluded.get(column) ?? []), pattern]);
    else this.required.set(column, [...(this.required.get(column) ?? []), pattern]);
    const written = /^[^ \t\n"'][^ \t\n]*$/.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`;
    this.terms.push(`${negated ? '-' : ''}${field}: ${written}`);
  }

  build(): RowQuery | null {
    if (this.terms.length === 0) return null;
    return { source: this.terms.join(' '), required: new Map(this.required), excluded: new Map(this.excluded) };
  }
}

/** Reads `field: value -other: "two words"`. Null if that is not what the text holds. */
export function parseRowQuery(source: string): RowQuery | null {
  const query = new QueryBuilder();
  let rest = source;
  while (!/^[ \t\n]*$/.test(rest)) {
    const term = TERM.exec(rest);
    if (term === null) return null;
    const value = term[3] ?? '';
    query.add((term[1] ?? '') === '-', term[2] ?? '', /^["']/.test(value) ? value.slice(1, -1).replace(/\\(["'\\])/g, '$1') : value);
    rest = rest.slice(term[0].length);
  }
  return query.build();
}

export function readQueries(reader: NodeReader, node: YamlNode): readonly RowQuery[] {
  const queries: RowQuery[] = [];
  for (const item of itemsOf(node)) {
    const query = readQuery(reader, item);
    if (query !== null) queries.push(query);
  }
  return queries;
}

export function readOptionalQuery(reader: NodeReader, node: YamlNode): RowQuery | null {
  return node.kind === 'null' ? null : readQuery(reader, node);
}

/** A query without its quotes is a map to YAML, and means the same. */
export function readQuery(reader: NodeReader, node: YamlNode): RowQuery | null {
  if (node.kind === 'map') {
    const builder = new QueryBuilder();
    for (const entry of node.entries) {
      const field = entry.key.replace(/^-/, '');
      if (!reader.isName(field, entry.line, "a column's name")) return null;
      const values = reader.texts(entry.value, 'a value');
      if (values.length === 0) {
        reader.report(entry.line, `"${entry.key}" has no value to compare with. Add one, or "" for the empty text.`);
        return null;
      }
      for (const value of values) builder.add(entry.key.startsWith('-'), field, value);
    }
    return builder.build();
  }
  const source = reader.text(node, 'a query');
  if (source === null) return null;
  // Such a query would read, and then never match.
  if (/\xC2\xA0|\xE2\x80[\x98\x99\x9C\x9D]/.test(source.replace(/"[^"]*"/g, ''))) {
    reader.report(node.line, 'This query has a no-break space or a curly quote, as copied text does. Type plain ones.');
    return null;
  }
  const query = parseRowQuery(source);
  if (query === null) reader.report(node.line, `"${source}" is not a query. Write 'column: value', with "quotes" around a value that has spaces.`);
  return query;
}
