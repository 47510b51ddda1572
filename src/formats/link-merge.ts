import type { ConflictLog } from './conflicts';
import type { Link } from './entity-file';
import { spellStep } from './ini-quoting';
import { mergeKeyOrder } from './key-order';
import { NodeMerger } from './node-merge';
import { nodeAt } from './nodes';

/** Merges lists of links as sets of targets. A link that one side removed is gone, whatever became of its columns. */
export function mergeLinks(
  name: string, base: readonly Link[], ours: readonly Link[], theirs: readonly Link[], log: ConflictLog,
): readonly Link[] {
  const baseLinks = byTarget(base);
  const ourLinks = byTarget(ours);
  const theirLinks = byTarget(theirs);
  const targets = [...new Set([...ourLinks.keys(), ...theirLinks.keys()])];
  targets.sort();
  const links: Link[] = [];
  for (const target of targets) {
    const before = baseLinks.get(target);
    const our = ourLinks.get(target);
    const their = theirLinks.get(target);
    if (our !== undefined && their !== undefined) links.push(mergeLink(new NodeMerger(name, log), before ?? null, our, their));
    else if (before === undefined && our !== undefined) links.push(our);
    else if (before === undefined && their !== undefined) links.push(their);
  }
  return links;
}

function byTarget(links: readonly Link[]): ReadonlyMap<string, Link> {
  const map = new Map<string, Link>();
  for (const link of links) map.set(link.target, link);
  return map;
}

function mergeLink(merger: NodeMerger, base: Link | null, ours: Link, theirs: Link): Link {
  const before = base?.columns ?? new Map<string, string | null>();
  const columns = new Map<string, string | null>();
  for (const column of mergeKeyOrder([...before.keys()], [...ours.columns.keys()], [...theirs.columns.keys()])) {
    const path = `[${ours.target}]${spellStep(column, false)}`;
    const node = merger.merge(path, nodeAt(before, column), nodeAt(ours.columns, column), nodeAt(theirs.columns, column));
    if (node !== null) columns.set(column, node.type === 'string' ? node.text : null);
  }
  return { target: ours.target, columns };
}
