import { activeDefinitions } from '../../reports/active-definitions';
import { type Command, DONE, FORMAT } from '../command';
import type { Invocation } from '../invocation';

export const definitionsListCommand: Command = {
  name: 'definitions list',
  summary: 'List the definition files that are in force, and where each comes from.',
  options: [{ name: 'entities', help: 'List the entities that they define instead, with their tables.' }, FORMAT],
  onlyReports: true,
  run: (call) => list(call),
};

function list(call: Invocation): number {
  const loaded = activeDefinitions(call.recorder());
  if (call.has('entities')) {
    const prefix = call.recorder().tracker().catalog().basePrefix;
    const entities = [...loaded.definitions.entities.values()];
    call.console.table(['entity', 'table', 'key'], entities.map((entity) => [entity.name, prefix + entity.table, entity.keyColumn]));
  } else {
    call.console.table(
      ['owner', 'file', 'origin', 'state', 'path'],
      loaded.sources.map((source) => [source.owner, source.file, source.origin, source.state, source.path]),
    );
  }
  if (loaded.problems.length > 0) call.console.warn(`Some definitions have errors. See: ${call.program} definitions check`);
  return DONE;
}
