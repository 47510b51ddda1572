import { type Chooser, type Conflict, ConflictLog } from './conflicts';
import type { EntityFile, Link, Node, Value } from './entity-file';
import { writeIni } from './ini-writer';
import { mergeKeyOrder } from './key-order';
import { mergeLinks } from './link-merge';
import { NodeMerger } from './node-merge';
import { nodeAt, valueOf } from './nodes';

export interface MergeOptions {
  /** Fields that hold a date as `YYYY-MM-DD hh:mm:ss`. Where both sides changed one, the later stands. */
  readonly laterWins: readonly string[];
  readonly choose: Chooser | null;
}

export interface MergeResult {
  /** Null if the entity is deleted. Where a conflict is open, it holds our side. */
  readonly file: EntityFile | null;
  /** Those that `choose` left open. */
  readonly conflicts: readonly Conflict[];
}

/** A three-way merge of one entity. Null stands for a side on which it does not exist. */
export function mergeFiles(
  base: EntityFile | null, ours: EntityFile | null, theirs: EntityFile | null, options: MergeOptions,
): MergeResult {
  const log = new ConflictLog(options.choose);
  if (ours === null || theirs === null) {
    const survivor = mergeExistence(base, ours, theirs, options.laterWins, log);
    return { file: survivor, conflicts: log.unsettled() };
  }
  const before = base ?? { id: ours.id, fields: new Map<string, Value>(), links: new Map<string, readonly Link[]>() };
  const fields = mergeFields(before, ours, theirs, options.laterWins, log);
  const links = mergeLinkLists(before, ours, theirs, log);
  return { file: { id: ours.id, fields, links }, conflicts: log.unsettled() };
}

function mergeExistence(
  base: EntityFile | null, ours: EntityFile | null, theirs: EntityFile | null, dates: readonly string[], log: ConflictLog,
): EntityFile | null {
  const present = ours ?? theirs;
  if (base === null || present === null) return present;
  if (textWithout(dates, base) === textWithout(dates, present)) return null;
  const text = writeIni(present);
  const side = log.settle({ field: '', path: '', ours: ours === null ? null : text, theirs: theirs === null ? null : text });
  return side === 'ours' ? ours : theirs;
}

function textWithout(names: readonly string[], file: EntityFile): string {
  const fields = new Map(file.fields);
  for (const name of names) fields.delete(name);
  return writeIni({ id: file.id, fields, links: file.links });
}

function mergeFields(
  base: EntityFile, ours: EntityFile, theirs: EntityFile, dates: readonly string[], log: ConflictLog,
): ReadonlyMap<string, Value> {
  const names = mergeKeyOrder([...base.fields.keys()], [...ours.fields.keys()], [...theirs.fields.keys()]);
  const children = names.filter((name) => name.includes('#'));
  children.sort();
  const fields = new Map<string, Value>();
  for (const name of [...names.filter((column) => !column.includes('#')), ...children]) {
    const before = nodeAt(base.fields, name);
    const our = nodeAt(ours.fields, name);
    const their = nodeAt(theirs.fields, name);
    const later = dates.includes(name) ? laterOf(before, our, their) : null;
    const node = later ?? new NodeMerger(name, log).merge('', before, our, their);
    if (node !== null) fields.set(name, valueOf(node));
  }
  return fields;
}

/** Null unless both sides changed the date. */
function laterOf(base: Node | null, ours: Node | null, theirs: Node | null): Node | null {
  if (ours === null || theirs === null || ours.type !== 'string' || theirs.type !== 'string') return null;
  if (base !== null && base.type === 'string' && (base.text === ours.text || base.text === theirs.text)) return null;
  return ours.text < theirs.text ? theirs : ours;
}

function mergeLinkLists(
  base: EntityFile, ours: EntityFile, theirs: EntityFile, log: ConflictLog,
): ReadonlyMap<string, readonly Link[]> {
  const names = [...new Set([...ours.links.keys(), ...theirs.links.keys()])];
  names.sort();
  const lists = new Map<string, readonly Link[]>();
  for (const name of names) {
    const links = mergeLinks(name, base.links.get(name) ?? [], ours.links.get(name) ?? [], theirs.links.get(name) ?? [], log);
    if (links.length > 0) lists.set(name, links);
  }
  return lists;
}
