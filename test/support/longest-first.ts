import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Vitest goes project by project, so one of these could start last and leave the other cores idle. */
const longest = [
  'package/distribution', 'capture/twin', 'portable/editing', 'capture/races', 'browser/history-page', 'apply/undo',
  'compiler/git/repository',
];

function rank({ moduleId }: TestSpecification): number {
  const position = longest.findIndex((name) => moduleId.endsWith(`/${name}.test.ts`));
  return position === -1 ? longest.length : position;
}

export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((first, second) => rank(first) - rank(second));
  }
}
