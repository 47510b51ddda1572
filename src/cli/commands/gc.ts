import { collectGarbage } from '../../git/packing';
import { type RepositorySize, repositorySize } from '../../git/repository-size';
import { Deadline } from '../../platform/deadline';
import { openIndex } from '../../reports/search/commit-index';
import { type Command, DONE } from '../command';
import type { Invocation } from '../invocation';
import { counted, readableSize } from '../wording';

export const gcCommand: Command = {
  name: 'gc',
  summary: 'Pack the repository tightly, and rebuild the search index.',
  details: 'No commit is lost, and the site goes on meanwhile. Everyday packing happens by itself.',
  options: [],
  onlyReports: true,
  needsHistory: true,
  run: (call) => gc(call),
};

function gc(call: Invocation): number {
  const store = call.store();
  const before = repositorySize(store.repository());
  const packing = call.console.progress('Packing');
  collectGarbage(store.repository(), (done, total) => packing.update(done, total));
  packing.finish();
  const indexing = call.console.progress('Indexing commits');
  openIndex(store, { deadline: Deadline.never(), onProgress: (done) => indexing.update(done, 0) }, true);
  indexing.finish();
  call.console.line(`The repository went from ${sizeText(before)} to ${sizeText(repositorySize(store.repository()))}.`);
  return DONE;
}

function sizeText(size: RepositorySize): string {
  return `${readableSize(size.bytes)} in ${counted(size.files, 'file')}`;
}
