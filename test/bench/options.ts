import { parseArgs } from 'node:util';

const perSize = [
  'snapshot', 'restore', 'read', 'transients', 'option', 'edit', 'insert', 'bulk', 'undo', 'query-log', 'writers', 'no-opcache',
] as const;
const measures = ['code', ...perSize, 'history', 'store'] as const;

export type Measure = (typeof measures)[number];

export interface Options {
  /** Numbers of posts; empty if no chosen measure depends on them. */
  sizes: number[];
  commits: number;
  wants(measure: Measure): boolean;
  /** The usual number of rounds, scaled by --effort. */
  rounds(usual: number): number;
}

const usage = `Usage: npm run bench -- [options]

  --only=<measure>,...  ${measures.join(' ')}
  --posts=<number>,...  Sizes of the site, each at least 500. Default: 1000,10000,100000.
  --commits=<number>    Length of the history for "history" and "store". Default: 100000.
  --effort=<percent>    More or fewer rounds than usual. Default: 100.`;

function wholeNumber(option: string, text: string, least: number): number {
  if (!/^\d+$/.test(text) || Number(text) < least) throw new Error(`--${option} takes a number from ${least}, not "${text}".`);
  return Number(text);
}

function parse(): Options {
  const { values } = parseArgs({
    options: {
      only: { type: 'string', default: measures.join() },
      posts: { type: 'string', default: '1000,10000,100000' },
      commits: { type: 'string', default: '100000' },
      effort: { type: 'string', default: '100' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(usage);
    process.exit(0);
  }
  const chosen = values.only.split(',');
  const unknown = chosen.find((name) => !measures.includes(name as Measure));
  if (unknown !== undefined) throw new Error(`There is no measure "${unknown}".`);
  const sizes = values.posts.split(',').map((text) => wholeNumber('posts', text, 500));
  const effort = wholeNumber('effort', values.effort, 1);
  return {
    sizes: perSize.some((measure) => chosen.includes(measure)) ? sizes : [],
    commits: wholeNumber('commits', values.commits, 100),
    wants: (measure) => chosen.includes(measure),
    rounds: (usual) => Math.ceil((usual * effort) / 100),
  };
}

export function readOptions(): Options {
  try {
    return parse();
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${usage}`);
    process.exit(2);
  }
}
