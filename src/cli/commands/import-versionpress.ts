import { VersionPressImport } from '../../apply/versionpress/import-history';
import { anonymousOrigin, loggedInOrigin } from '../../capture/request-origin';
import { catchUp } from '../catch-up';
import { type Command, DONE, DRY_RUN } from '../command';
import type { Invocation } from '../invocation';
import { counted, shortId } from '../wording';

export const importVersionPressCommand: Command = {
  name: 'import-versionpress',
  summary: "Take over VersionPress's VPIDs and history.",
  details:
    '<path> is the repository of VersionPress, usually the WordPress folder. It is only read.\n' +
    'The database must still have the table vp_id. No row of the site changes.',
  operands: '<path>',
  options: [DRY_RUN],
  needsHistory: true,
  run: (call) => importVersionPress(call),
};

function importVersionPress(call: Invocation): number {
  const recorder = call.recorder();
  const output = call.console;
  const path = call.operands[0] ?? '';
  catchUp(recorder, output);
  recorder.exclusively((turn) => {
    const planned = new VersionPressImport(turn.committer.session(), path);
    output.line(
      `${counted(planned.commits.length, 'commit')} to convert; ${counted(planned.keptVpids(), 'row')} to keep their VPIDs.`,
    );
    if (planned.ownCommits.length > 1) {
      output.line(`The ${planned.ownCommits.length} commits that vpdb has made will follow them, with new hashes.`);
    }
  });
  output.warn(
    `The repository in ${path} holds password hashes, and may hold salts and other secrets. The converted history leaves out ` +
      'those that vpdb knows. Delete the old repository or keep it private, and change the passwords if it was ever shared.',
  );
  if (call.isDryRun()) return DONE;
  output.confirm('Import this history?');
  const progress = output.progress('Converting commits');
  const result = recorder.exclusively((turn) => {
    const job = new VersionPressImport(turn.committer.session(), path);
    return job.run(loggedInOrigin() ?? anonymousOrigin(), (done) => progress.update(done, job.commits.length));
  });
  progress.finish();
  for (const warning of result.warnings) output.warn(warning);
  output.line(`Imported the history of VersionPress. HEAD is ${shortId(result.commit)}.`);
  return DONE;
}
