import { type DefinitionPart, entitiesOf, type EntityPart } from './part';
import type { Problem } from './problem';
import { closestName } from './suggestion';

/** The part that declares each entity: the first with a key column, unless its table is taken. */
export function declarationsOf(entities: readonly EntityPart[]): ReadonlyMap<string, EntityPart> {
  const declarations = new Map<string, EntityPart>();
  const tables = new Set<string>();
  for (const entity of entities) {
    if (entity.keyColumn === null || declarations.has(entity.name) || tables.has(tableOf(entity))) continue;
    declarations.set(entity.name, entity);
    tables.add(tableOf(entity));
  }
  return declarations;
}

export function tableOf(declaration: EntityPart): string {
  return declaration.table ?? declaration.name;
}

/** Whether a part speaks of the declared entity, and not of another under the same name. */
export function agreesWith(entity: EntityPart, declaration: EntityPart): boolean {
  if (entity.table !== null && entity.table !== tableOf(declaration)) return false;
  if (entity.keyColumn === null) return true;
  return entity.keyColumn.toLowerCase() === (declaration.keyColumn ?? '').toLowerCase() && entity.naturalKey === declaration.naturalKey;
}

/** Finds what is wrong with a file only in view of the others. */
export class LinkCheck {
  private readonly entities: readonly EntityPart[];
  private readonly declarations: ReadonlyMap<string, EntityPart>;
  private readonly known: readonly string[];

  /** An entity of a dormant part may be named: such rules wait until its plugin is active. */
  constructor(inForce: readonly DefinitionPart[], dormant: readonly DefinitionPart[]) {
    this.entities = entitiesOf(inForce);
    this.declarations = declarationsOf(this.entities);
    this.known = entitiesOf([...inForce, ...dormant]).filter((entity) => entity.keyColumn !== null).map((entity) => entity.name);
  }

  problemsOf(part: DefinitionPart): readonly Problem[] {
    const problems: Problem[] = [];
    const path = part.path;
    for (const entity of entitiesOf([part])) {
      const message = this.declarationFault(entity);
      if (message !== null) problems.push({ path, line: entity.line, message });
      else for (const problem of this.columnProblems(path, entity)) problems.push(problem);
    }
    for (const mention of part.mentions) {
      if (this.known.includes(mention.name)) continue;
      const advice = this.advice(mention.name, 'Use the name of an entity, not of its table, or declare it in schema.yml.');
      problems.push({ path, line: mention.line, message: `No entity is called "${mention.name}". ${advice}` });
    }
    return problems;
  }

  /** Whether the part names secrets that cannot take effect, because their entity is unknown. */
  losesSecrets(part: DefinitionPart): boolean {
    return entitiesOf([part]).some((entity) => (
      entity.secrets.columns.length + entity.secrets.rows.length + entity.secrets.paths.length > 0
      && this.declarationFault(entity) !== null
    ));
  }

  private declarationFault(entity: EntityPart): string | null {
    const declaration = this.declarations.get(entity.name);
    if (declaration !== undefined) {
      if (agreesWith(entity, declaration)) return null;
      return `"${entity.name}" is already the table "${tableOf(declaration)}" with the key "${declaration.keyColumn ?? ''}". `
        + 'Choose another name, or leave out "table", "id" and "vpid" to extend it.';
    }
    if (entity.keyColumn === null) {
      if (this.known.includes(entity.name)) return null;
      return `"${entity.name}" has no key column, and extends no known entity. ${this.advice(entity.name, 'Add "id" or "vpid".')}`;
    }
    for (const [name, other] of this.declarations) {
      if (tableOf(other) !== tableOf(entity)) continue;
      return `The table "${tableOf(entity)}" already belongs to "${name}". Put these rules under that name.`;
    }
    return null;
  }

  private columnProblems(path: string, entity: EntityPart): readonly Problem[] {
    const declaration = this.declarations.get(entity.name);
    if (declaration === undefined) return [];
    const problems: Problem[] = [];
    const parent = entity.parent;
    if (parent !== null) {
      const message = this.parentFault(entity.name, parent.name);
      if (message !== null) problems.push({ path, line: parent.line, message });
    }
    for (const cache of entity.cleanCache) {
      const source = cache.rule.source;
      if (source === 'id' || source === declaration.keyColumn || this.targetOf(entity.name, source) !== null) continue;
      problems.push({ path, line: cache.line, message: `"${source}" is not a reference. Use "id", or add it to "references".` });
    }
    const key = declaration.keyColumn ?? '';
    if (entity.secrets.columns.includes(key) || entity.ignoredColumns.has(key) && declaration.naturalKey) {
      problems.push({ path, line: entity.line, message: `The key "${key}" cannot be left out. Leave out whole rows instead.` });
    }
    return problems;
  }

  private parentFault(name: string, column: string): string | null {
    const target = this.targetOf(name, column);
    if (target === null) return `"${column}" is not a reference. Add it to "references", with the parent's entity.`;
    if (!this.entities.some((entity) => entity.name === target && entity.parent !== null)) return null;
    return `"${target}" has no file of its own to keep these rows in. Remove "parent-reference".`;
  }

  private targetOf(name: string, column: string): string | null {
    for (const entity of this.entities) {
      if (entity.name === name && entity.references.has(column)) return entity.references.get(column) ?? null;
    }
    return null;
  }

  private advice(name: string, otherwise: string): string {
    const closest = closestName(name, this.known);
    return closest === null ? otherwise : `Did you mean "${closest}"?`;
  }
}
