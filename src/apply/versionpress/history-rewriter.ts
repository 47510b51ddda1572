import type { Repository } from '../../git/repository';
import { TreeEditor } from '../../git/tree-editor';

export interface TreeConverter {
  /** Makes in `editor` the changes that lead from one of the source's trees to another. */
  convert(before: string | null, after: string, editor: TreeEditor): void;
}

/** Copies commits with converted trees. Authors, dates and messages stay. */
export class HistoryRewriter {
  private readonly rewritten = new Map<string, string>();

  constructor(
    private readonly source: Repository,
    private readonly target: Repository,
    private readonly converter: TreeConverter,
    private readonly reword: (message: string) => string,
  ) {}

  /** Its parents come first. A commit none of whose parents were copied starts from `firstTree` and descends from `graft`. */
  rewrite(id: string, firstTree: string | null, graft: readonly string[]): string {
    const commit = this.source.readCommit(id);
    const kept = commit.parents.filter((parent) => this.rewritten.has(parent));
    const parents = kept.map((parent) => this.rewritten.get(parent) ?? '');
    const first = kept[0];
    const start = first === undefined ? firstTree : this.target.readCommit(parents[0] ?? '').tree;
    const editor = new TreeEditor(this.target.objects, start);
    this.converter.convert(first === undefined ? null : this.source.readCommit(first).tree, commit.tree, editor);
    // An undo names the commit that it takes back.
    const message = this.reword(commit.message).replace(/\b[0-9a-f]{40}\b/g, (hash) => this.rewritten.get(hash) ?? hash);
    const copy = this.target.writeCommit({
      ...commit,
      tree: editor.write(),
      parents: first === undefined ? graft : parents,
      message,
    });
    this.rewritten.set(id, copy);
    return copy;
  }
}
