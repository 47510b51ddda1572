import type { Container, Entry, Node, Value } from './entity-file';
import { jsonWithoutSecrets, jsonWithSecrets } from './json-secrets';
import { entriesById, entryId, hasBackReference, isContainer, nodeOf, valueOf, visibleKey, withEntries, withNode } from './nodes';
import type { PathMatcher } from './path-matcher';
import { OMITTED_MARKER } from './portable-text';
import type { ValueRules } from './reference-rules';
import { sameNode } from './same-value';
import { enterPortable, isSecret, mayHideSecret, secretsOf } from './secret-paths';

/** The portable value without the entries that the rules omit. */
export function withoutOmitted(value: Value, rules: ValueRules): Value {
  if (value === null || rules.omitted.length === 0) return value;
  const matcher = secretsOf(rules);
  if (isSecret(matcher)) return OMITTED_MARKER;
  const node = nodeOf(value);
  const rest = without(node, matcher);
  // Back-references count the values before them, so none can be taken out.
  return hasBackReference(node) && !sameNode(node, rest) ? OMITTED_MARKER : valueOf(rest);
}

/**
 * Puts the local secrets back into an incoming value, each after the entry that it followed.
 * `local` is the stored value made portable with nothing omitted, or null if there is none.
 */
export function keepOmitted(incoming: Value, local: Value, rules: ValueRules): Value {
  if (incoming === null || local === null) return incoming;
  return valueOf(restored(nodeOf(incoming), nodeOf(local), secretsOf(rules)));
}

function without(node: Node, matcher: PathMatcher): Node {
  if (matcher.isIdle()) return node;
  if (node.type === 'nested') return { type: 'nested', root: without(node.root, matcher) };
  if (isContainer(node)) return containerWithout(node, matcher);
  if (node.type === 'custom' && matcher.mayEndInside(node.text)) return { type: 'string', text: OMITTED_MARKER };
  if (node.type !== 'string') return node;
  const text = jsonWithoutSecrets(node.text, matcher) ?? (mayHideSecret(node.text, matcher) ? OMITTED_MARKER : node.text);
  return { type: 'string', text };
}

function containerWithout(container: Container, matcher: PathMatcher): Node {
  const entries: Entry[] = [];
  for (const entry of container.entries) {
    const inner = enterPortable(matcher, visibleKey(container, entry));
    if (!isSecret(inner)) entries.push(inner.isIdle() ? entry : withNode(entry, without(entry.node, inner)));
  }
  return withEntries(container, entries);
}

function restored(node: Node, local: Node, matcher: PathMatcher): Node {
  if (isSecret(matcher) || (node.type === 'string' && node.text === OMITTED_MARKER)) return local;
  if (matcher.isIdle()) return node;
  if (node.type === 'nested') return { type: 'nested', root: restored(node.root, local.type === 'nested' ? local.root : local, matcher) };
  if (isContainer(node) && local.type === 'nested') return restored(node, local.root, matcher);
  if (isContainer(node) && isContainer(local)) return restoredContainer(node, local, matcher);
  if (node.type === 'string' && local.type === 'string') return { type: 'string', text: jsonWithSecrets(node.text, local.text, matcher) };
  return node;
}

function restoredContainer(container: Container, local: Container, matcher: PathMatcher): Node {
  const present = entriesById(container.entries);
  const locals = entriesById(local.entries);
  // Each missing secret, by the ID of the entry that comes before it.
  const followers = new Map<string, Entry>();
  let previous = '';
  for (const entry of local.entries) {
    const missing = !present.has(entryId(entry));
    if (missing && !isSecret(enterPortable(matcher, visibleKey(local, entry)))) continue;
    if (missing) followers.set(previous, entry);
    previous = entryId(entry);
  }
  const entries: Entry[] = [];
  for (const secret of chainAfter('', followers)) entries.push(secret);
  for (const entry of container.entries) {
    const localEntry = locals.get(entryId(entry));
    const inner = enterPortable(matcher, visibleKey(container, entry));
    entries.push(localEntry === undefined ? entry : withNode(entry, restored(entry.node, localEntry.node, inner)));
    for (const secret of chainAfter(entryId(entry), followers)) entries.push(secret);
  }
  return withEntries(container, entries);
}

function chainAfter(id: string, followers: ReadonlyMap<string, Entry>): readonly Entry[] {
  const chain: Entry[] = [];
  for (let next = followers.get(id); next !== undefined; next = followers.get(entryId(next))) chain.push(next);
  return chain;
}
