import type { Node } from './entity-file';
import { flatText } from './flat-text';
import { spellScalar } from './ini-writer';
import { isContainer } from './nodes';
import { withoutEscapes } from './portable-text';

export type Side = 'ours' | 'theirs';

export interface Conflict {
  /** A field or a list of links; empty where one side deleted the whole entity. */
  readonly field: string;
  /** Inside the field, as the INI file spells it: `["sizes"][0]`. Empty for the field itself. */
  readonly path: string;
  /** For display. Null where that side has no such value. */
  readonly ours: string | null;
  readonly theirs: string | null;
}

/** Null leaves the conflict open. */
export type Chooser = (conflict: Conflict) => Side | null;

/** Asks for a choice on each conflict, and keeps those that got none. */
export class ConflictLog {
  private readonly open: Conflict[] = [];

  constructor(private readonly choose: Chooser | null) {}

  settle(conflict: Conflict): Side {
    const choose = this.choose;
    const side = choose === null ? null : choose(conflict);
    if (side === null) this.open.push(conflict);
    return side ?? 'ours';
  }

  settleNodes(field: string, path: string, ours: Node | null, theirs: Node | null): Node | null {
    return this.settle({ field, path, ours: shown(ours), theirs: shown(theirs) }) === 'ours' ? ours : theirs;
  }

  unsettled(): readonly Conflict[] {
    return [...this.open];
  }
}

function shown(node: Node | null): string | null {
  if (node === null) return null;
  if (node.type === 'nested') return flatText({ root: node.root });
  if (isContainer(node)) return flatText({ root: node });
  return node.type === 'string' ? withoutEscapes(node.text) : spellScalar(node);
}
