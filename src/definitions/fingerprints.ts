import { CONTENT_TARGET, type ContentRules } from '../formats/reference-rules';
import type { Definitions, EntityDefinition } from './model';
import { markupKey, queryKey, referenceKey, secretPathKey, valueReferenceKey } from './rule-keys';

/** For each entity, a hash of all that decides what its files hold. The order of rules makes no difference. */
export function fingerprintEntities(definitions: Definitions, hookSources: readonly string[]): ReadonlyMap<string, string> {
  const own = new Map<string, string>();
  for (const [name, entity] of definitions.entities) {
    const facts = [...ruleFacts(entity), ...targetFacts(entity, definitions), ...hookFacts(entity, hookSources)];
    own.set(name, hashOf(holdsContent(entity) ? [...facts, ...contentFacts(definitions.content)] : facts));
  }
  const fingerprints = new Map<string, string>();
  for (const [name, hash] of own) {
    const hashes = [hash];
    for (const child of definitions.entities.values()) {
      if (child.references.get(child.parentColumn ?? '') === name) hashes.push(own.get(child.name) ?? '');
    }
    fingerprints.set(name, hashOf(hashes));
  }
  return fingerprints;
}

function hashOf(facts: readonly string[]): string {
  return md5([...new Set(facts)].sort().join('\n'));
}

/** Which rows exist in history, and what they are called there. */
function rowFacts(entity: EntityDefinition): readonly string[] {
  return [
    `${entity.name} table ${entity.table} ${entity.keyColumn} ${entity.naturalKey ? 'vpid' : 'id'} ${entity.network ? 'network' : 'site'}`,
    ...entity.ignoredRows.map((query) => `${entity.name} ignored ${queryKey(query)}`),
    ...entity.secretRows.map((query) => `${entity.name} secret ${queryKey(query)}`),
  ];
}

function ruleFacts(entity: EntityDefinition): readonly string[] {
  const facts = [...rowFacts(entity), `parent ${entity.parentColumn ?? ''}`];
  for (const [column, target] of entity.references) facts.push(`reference ${column} ${target}`);
  for (const rule of entity.valueReferences) facts.push(`value ${valueReferenceKey(rule)} ${rule.reference.target}`);
  for (const junction of entity.junctions) {
    if (junction.virtual) continue;
    facts.push(`junction ${junction.table} ${junction.ownerColumn} ${junction.targetColumn} ${junction.target} ${queryKey(junction.targetQuery)}`);
  }
  for (const column of entity.contentColumns) facts.push(`content ${column}`);
  for (const column of entity.ignoredColumns.keys()) facts.push(`without ${column}`);
  for (const path of entity.secretPaths) facts.push(`omitted ${secretPathKey(path)}`);
  for (const rule of entity.keyReferences) facts.push(`key ${rule.pattern} ${rule.target}`);
  for (const key of entity.prefixedKeys) facts.push(`prefixed ${key}`);
  return facts;
}

/** A reference to an ignored row stays a number, so the rules of its target count too. */
function targetFacts(entity: EntityDefinition, definitions: Definitions): readonly string[] {
  const targets = new Set<string>([
    ...entity.references.values(),
    ...entity.valueReferences.map((rule) => rule.reference.target),
    ...entity.junctions.filter((junction) => !junction.virtual).map((junction) => junction.target),
    ...entity.keyReferences.map((rule) => rule.target),
  ]);
  if (holdsContent(entity)) {
    for (const target of contentTargets(definitions.content).values()) targets.add(target);
  }
  const facts: string[] = [];
  for (const name of targets) {
    const target = definitions.entities.get(name);
    if (target !== undefined) facts.push(hashOf(rowFacts(target)));
  }
  return facts;
}

/** Code cannot be analysed, so any edit counts in a hooks.php that names the entity's filter or one of its functions. */
function hookFacts(entity: EntityDefinition, hookSources: readonly string[]): readonly string[] {
  const names = [`vp_entity_should_be_saved_${entity.name}'`, `vp_entity_should_be_saved_${entity.name}"`];
  for (const rule of entity.valueReferences) {
    if (rule.reference.target.startsWith('@')) names.push(rule.reference.target.replace(/^.*[@\\:]/, ''));
  }
  return hookSources.filter((source) => names.some((name) => source.includes(name))).map((source) => md5(source));
}

function holdsContent(entity: EntityDefinition): boolean {
  return entity.contentColumns.length > 0 || entity.valueReferences.some((rule) => rule.reference.target === CONTENT_TARGET);
}

function contentFacts(content: ContentRules): readonly string[] {
  const facts: string[] = [];
  for (const [place, target] of contentTargets(content)) facts.push(`${place} ${target}`);
  return facts;
}

function contentTargets(content: ContentRules): ReadonlyMap<string, string> {
  const targets = new Map<string, string>();
  for (const [shortcode, attributes] of content.shortcodes) {
    for (const [attribute, target] of attributes) targets.set(`shortcode ${shortcode} ${attribute}`, target);
  }
  for (const [block, references] of content.blocks) {
    for (const reference of references) targets.set(`block ${block} ${referenceKey(reference)}`, reference.target);
  }
  for (const rule of content.markup) targets.set(`markup ${markupKey(rule)}`, rule.target);
  for (const [parameter, target] of content.urlParameters) targets.set(`parameter ${parameter}`, target);
  return targets;
}
