import type { Repository } from '../../git/repository';
import type { FileChange } from '../../git/tree-diff';
import { changedFiles, kindOfChange, textOfSide } from '../../reports/commit-changes';
import { unifiedDiff } from '../../reports/line-diff';
import { resolveCommit } from '../../reports/resolve-commit';
import { type LoggedCommit, readLoggedCommit } from '../../reports/search-commits';
import { type Command, DONE, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import type { Cell } from '../tables';
import { printableLine } from '../terminal-text';
import { exactTime } from '../wording';

export const showCommand: Command = {
  name: 'show',
  operands: '<commit>',
  summary: 'Show a commit and what it changed.',
  details: 'Name it by at least 4 digits of its id, or as HEAD, HEAD~2 and so on. JSON and CSV have a row for each file.',
  options: [{ name: 'stat', help: 'List the files without their diffs.' }, FORMAT],
  onlyReports: true,
  needsHistory: true,
  run: (call) => show(call),
};

function show(call: Invocation): number {
  const repository = call.store().repository();
  const logged = readLoggedCommit(repository, resolveCommit(repository, call.operands[0] ?? ''));
  const output = call.console;
  const hasDiffs = !call.has('stat');
  if (output.format !== 'table') {
    output.longTable(
      ['hash', 'message', 'change', 'path', ...(hasDiffs ? ['diff'] : [])],
      fileRows(repository, logged, hasDiffs),
    );
    return DONE;
  }
  output.line(heading(logged));
  for (const file of changedFiles(repository, logged.id)) {
    const name = `${kindOfChange(file).padEnd(8)}${printableLine(file.path)}`;
    output.line(hasDiffs ? `${name}\n${diffOf(repository, file)}\n` : name);
  }
  return DONE;
}

function heading(logged: LoggedCommit): string {
  const commit = logged.commit;
  const merge = commit.parents.length > 1 ? `Merge:  ${commit.parents.join(' ')}\n` : '';
  const message = commit.message
    .trimEnd()
    .split('\n')
    .map((line) => `    ${line}`.trimEnd())
    .join('\n');
  return (
    `commit ${logged.id}\n${merge}Author: ${commit.author.name} <${commit.author.email}>\n` +
    `Date:   ${exactTime(commit.author.time)}\n\n${message}\n`
  );
}

function* fileRows(repository: Repository, logged: LoggedCommit, hasDiffs: boolean): Generator<readonly Cell[]> {
  for (const file of changedFiles(repository, logged.id)) {
    yield [logged.id, logged.message.sentence, kindOfChange(file), file.path, ...(hasDiffs ? [diffOf(repository, file)] : [])];
  }
}

function diffOf(repository: Repository, file: FileChange): string {
  const before = textOfSide(repository, file.before);
  const after = textOfSide(repository, file.after);
  return before === null || after === null ? '(not text, or too big to show)' : [...unifiedDiff(before, after)].join('\n');
}
