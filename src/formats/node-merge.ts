import type { ConflictLog } from './conflicts';
import type { Container, Entry, Node } from './entity-file';
import { spellStep } from './ini-quoting';
import { mergeKeyOrder } from './key-order';
import { mergeLines } from './line-merge';
import { entriesById, entryId, hasBackReference, isContainer, withEntries, withNode } from './nodes';
import { sameNode } from './same-value';
import { itemsIn, type Region, regionsOf } from './sequence-merge';
import { foldAsIs } from './serialized-writer';

/** Merges one field. A null node is one that is absent. */
export class NodeMerger {
  constructor(private readonly field: string, private readonly log: ConflictLog) {}

  merge(path: string, base: Node | null, ours: Node | null, theirs: Node | null): Node | null {
    if (same(ours, theirs) || same(base, theirs)) return ours;
    if (same(base, ours)) return theirs;
    const merged = ours === null || theirs === null ? null : this.inside(path, base, ours, theirs);
    return merged ?? this.log.settleNodes(this.field, path, ours, theirs);
  }

  /** Null if the two have no parts to merge. */
  private inside(path: string, base: Node | null, ours: Node, theirs: Node): Node | null {
    if (ours.type === 'nested' && theirs.type === 'nested') {
      // Back-references count the values before them, so entries cannot come and go.
      if (hasBackReference(ours) || hasBackReference(theirs)) return null;
      const root = this.merge(path, base !== null && base.type === 'nested' ? base.root : null, ours.root, theirs.root);
      return root === null ? null : { type: 'nested', root };
    }
    if (isContainer(ours) && isContainer(theirs) && ours.type === theirs.type && ours.className === theirs.className) {
      return this.containers(path, base !== null && isContainer(base) ? base.entries : null, ours, theirs);
    }
    if (base === null || base.type !== 'string' || ours.type !== 'string' || theirs.type !== 'string') return null;
    const text = mergeLines(base.text, ours.text, theirs.text);
    return text === null ? null : { type: 'string', text };
  }

  private containers(path: string, base: readonly Entry[] | null, ours: Container, theirs: Container): Node | null {
    const before = base ?? [];
    if (!isList(before) || !isList(ours.entries) || !isList(theirs.entries) || isTuple(before, ours.entries, theirs.entries)) {
      return withEntries(ours, this.byKey(path, before, ours.entries, theirs.entries));
    }
    // Without a common past, nothing says whether two lists are sets to unite or values that differ.
    const items = base === null ? null : this.byItem(path, before, ours.entries, theirs.entries);
    return items === null ? null : withEntries(ours, items);
  }

  private byKey(path: string, base: readonly Entry[], ours: readonly Entry[], theirs: readonly Entry[]): readonly Entry[] {
    const baseById = entriesById(base);
    const oursById = entriesById(ours);
    const theirsById = entriesById(theirs);
    const entries: Entry[] = [];
    for (const id of mergeKeyOrder(idsOf(base), idsOf(ours), idsOf(theirs))) {
      const entry = oursById.get(id) ?? theirsById.get(id);
      if (entry === undefined) continue;
      const step = path + spellStep(entry.key, entry.integerKey);
      const before = baseById.get(id)?.node ?? null;
      const node = this.merge(step, before, oursById.get(id)?.node ?? null, theirsById.get(id)?.node ?? null);
      if (node !== null) entries.push(withNode(entry, node));
    }
    return entries;
  }

  /** Positions in a list shift, so its items are matched by content. Null if that leaves a doubt. */
  private byItem(
    path: string, base: readonly Entry[], ours: readonly Entry[], theirs: readonly Entry[],
  ): readonly Entry[] | null {
    const ourTexts = textsOf(ours);
    const theirTexts = textsOf(theirs);
    const regions = regionsOf(textsOf(base), ourTexts, theirTexts, false);
    if (regions.some((region) => region.take === 'both' && !isInsertion(region) && !isEditInPlace(region))) return null;
    const distinct = new Set(ourTexts).size === ours.length && new Set(theirTexts).size === theirs.length;
    const seen = new Set<string>();
    const items: Entry[] = [];
    for (const region of regions) {
      for (const node of this.itemsOf(path, region, base, ours, theirs)) {
        // A list without repeats gets none from an item that both sides added.
        if (distinct && seen.has(foldAsIs(node))) continue;
        seen.add(foldAsIs(node));
        items.push({ key: `${items.length}`, integerKey: true, node });
      }
    }
    return items;
  }

  private itemsOf(
    path: string, region: Region, base: readonly Entry[], ours: readonly Entry[], theirs: readonly Entry[],
  ): readonly Node[] {
    const ourItems = itemsIn(ours, region.ours).map((entry) => entry.node);
    const theirItems = itemsIn(theirs, region.theirs).map((entry) => entry.node);
    if (region.take !== 'both') return region.take === 'ours' ? ourItems : theirItems;
    if (isInsertion(region)) return [...ourItems, ...theirItems];
    const items: Node[] = [];
    for (let index = 0; index < ourItems.length; index++) {
      const before = base[region.base.start + index]?.node ?? null;
      const node = this.merge(`${path}[${region.ours.start + index}]`, before, ourItems[index] ?? null, theirItems[index] ?? null);
      if (node !== null) items.push(node);
    }
    return items;
  }
}

function same(a: Node | null, b: Node | null): boolean {
  return a === null || b === null ? a === null && b === null : sameNode(a, b);
}

function isList(entries: readonly Entry[]): boolean {
  let index = 0;
  for (const entry of entries) {
    if (!entry.integerKey || entry.key !== `${index}`) return false;
    index++;
  }
  return true;
}

/** Plain values whose number stayed the same, such as a width and a height: there the position is the meaning. */
function isTuple(base: readonly Entry[], ours: readonly Entry[], theirs: readonly Entry[]): boolean {
  return base.length === ours.length && base.length === theirs.length && !base.some((entry) => isContainer(entry.node));
}

function isInsertion(region: Region): boolean {
  return region.base.start === region.base.end;
}

function isEditInPlace(region: Region): boolean {
  const length = region.base.end - region.base.start;
  return region.ours.end - region.ours.start === length && region.theirs.end - region.theirs.start === length;
}

function idsOf(entries: readonly Entry[]): readonly string[] {
  return entries.map((entry) => entryId(entry));
}

function textsOf(entries: readonly Entry[]): readonly string[] {
  return entries.map((entry) => foldAsIs(entry.node));
}
