import { checkFolder } from '../../definitions/folder-check';
import { describeProblem } from '../../definitions/problem';
import { activeDefinitions } from '../../reports/active-definitions';
import { type Command, DONE, FAILED, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import { counted } from '../wording';

export const definitionsCheckCommand: Command = {
  name: 'definitions check',
  operands: '[<folder>]',
  summary: "Check the site's definitions, or those of one plugin or theme.",
  details: 'It exits with 1 if there is an error, and names the file, the line and the likely fix.',
  options: [FORMAT],
  onlyReports: true,
  run: (call) => check(call),
};

function check(call: Invocation): number {
  const folder = call.operands[0];
  const problems = folder === undefined ? activeDefinitions(call.recorder()).problems : checkFolder(folder);
  const output = call.console;
  if (output.format === 'table') {
    for (const problem of problems) output.line(describeProblem(problem));
  } else {
    output.table(['path', 'line', 'message'], problems.map((problem) => [problem.path, problem.line, problem.message]));
  }
  output.line(problems.length === 0 ? 'The definitions are valid.' : `${counted(problems.length, 'error')}.`);
  return problems.length === 0 ? DONE : FAILED;
}
