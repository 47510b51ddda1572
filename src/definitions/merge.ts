import type { ContentRules, MarkupReference, PathReference } from '../formats/reference-rules';
import { EntityBuilder } from './entity-builder';
import { agreesWith, declarationsOf } from './link-check';
import type { Definitions, EntityDefinition, Scope } from './model';
import { type DefinitionPart, entitiesOf, isEntityName } from './part';
import { markupKey, referenceKey } from './rule-keys';

/** Later parts extend earlier ones. Of the dormant parts only the secrets count. */
export function mergeParts(parts: readonly DefinitionPart[], dormant: readonly DefinitionPart[]): Definitions {
  const entities = mergeEntities(parts, dormant);
  const ignoredTables = new Set<string>();
  for (const part of parts) {
    const rules = part.rules;
    if (rules.kind !== 'schema') continue;
    for (const table of rules.ignoredTables) ignoredTables.add(table);
  }
  return { entities, scopes: mergeScopes(parts), content: mergeContent(parts, entities), ignoredTables: [...ignoredTables] };
}

function mergeEntities(
  parts: readonly DefinitionPart[],
  dormant: readonly DefinitionPart[],
): ReadonlyMap<string, EntityDefinition> {
  const declarations = declarationsOf(entitiesOf(parts));
  const inForce: ReadonlySet<string> = new Set([...declarations.keys()]);
  const builders = new Map<string, EntityBuilder>();
  for (const [name, declaration] of declarations) builders.set(name, new EntityBuilder(declaration, inForce));
  for (const entity of entitiesOf(parts)) {
    const builder = builders.get(entity.name);
    if (builder !== undefined && agreesWith(entity, builder.declaration)) builder.add(entity);
  }
  for (const part of parts) {
    const rules = part.rules;
    if (rules.kind !== 'shortcodes') continue;
    for (const [name, columns] of rules.locations) builders.get(name)?.addContentColumns(columns);
  }
  // Secrets follow their table, also where another file gave it another name.
  for (const entity of entitiesOf([...parts, ...dormant])) {
    const declares = entity.keyColumn !== null;
    for (const [name, builder] of builders) {
      const sameTable = declares && (entity.table ?? entity.name) === (builder.declaration.table ?? name);
      if (sameTable || (name === entity.name && agreesWith(entity, builder.declaration))) builder.addSecrets(entity.secrets);
    }
  }
  const entities = new Map<string, EntityDefinition>();
  for (const [name, builder] of builders) entities.set(name, builder.build(builders));
  return entities;
}

function mergeScopes(parts: readonly DefinitionPart[]): ReadonlyMap<string, Scope> {
  const scopes = new Map<string, Scope>();
  for (const part of parts) {
    const rules = part.rules;
    if (rules.kind !== 'actions') continue;
    for (const scope of rules.scopes) {
      const earlier: Scope = scopes.get(scope.name) ?? scope;
      const tags = new Map(earlier.tags);
      const actions = new Map(earlier.actions);
      for (const [tag, source] of scope.tags) tags.set(tag, source);
      for (const [name, action] of scope.actions) actions.set(name, action);
      scopes.set(scope.name, { tags, actions, parentIdTag: scope.parentIdTag ?? earlier.parentIdTag });
    }
  }
  return scopes;
}

function mergeContent(parts: readonly DefinitionPart[], entities: ReadonlyMap<string, EntityDefinition>): ContentRules {
  const blocks = new Map<string, readonly PathReference[]>();
  const markup = new Map<string, MarkupReference>();
  const urlParameters = new Map<string, string>();
  for (const part of parts) {
    const rules = part.rules;
    if (rules.kind !== 'blocks') continue;
    for (const attribute of rules.attributes) {
      const reference = attribute.reference;
      if (isEntityName(reference.target) && !entities.has(reference.target)) continue;
      const others = (blocks.get(attribute.block) ?? []).filter((other) => referenceKey(other) !== referenceKey(reference));
      blocks.set(attribute.block, [...others, reference]);
    }
    for (const rule of rules.markup) {
      if (entities.has(rule.target)) markup.set(markupKey(rule), rule);
    }
    for (const [parameter, target] of rules.urlParameters) {
      if (entities.has(target)) urlParameters.set(parameter, target);
    }
  }
  return { shortcodes: mergeShortcodes(parts, entities), blocks, markup: [...markup.values()], urlParameters };
}

function mergeShortcodes(
  parts: readonly DefinitionPart[],
  entities: ReadonlyMap<string, EntityDefinition>,
): ReadonlyMap<string, ReadonlyMap<string, string>> {
  const shortcodes = new Map<string, ReadonlyMap<string, string>>();
  for (const part of parts) {
    const rules = part.rules;
    if (rules.kind !== 'shortcodes') continue;
    for (const rule of rules.attributes) {
      if (!entities.has(rule.target)) continue;
      const earlier = shortcodes.get(rule.shortcode) ?? new Map<string, string>();
      const attributes = new Map(earlier);
      attributes.set(rule.attribute, rule.target);
      shortcodes.set(rule.shortcode, attributes);
    }
  }
  return shortcodes;
}
