import { execFileSync } from 'node:child_process';

export interface MadeCommit {
  message: string;
  author?: string;
  /** ISO 8601. */
  date?: string;
  /** Path => contents. */
  files?: Record<string, string>;
  merge?: string;
}

function data(text: string): string {
  return `data ${Buffer.byteLength(text)}\n${text}\n`;
}

/** Has real Git put commits on top of `from`, and points `ref` at the last. */
export function importCommits(store: string, ref: string, from: string, commits: MadeCommit[]): void {
  const stream = commits.map(({ message, author = 'Ann <ann@example.com>', date = '2026-06-01T00:00:00Z', files = {}, merge }, index) => {
    const signature = `${author} ${Date.parse(date) / 1000} +0000`;
    const parents = `${index === 0 ? `from ${from}\n` : ''}${merge ? `merge ${merge}\n` : ''}`;
    const changes = Object.entries(files).map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`).join('');
    return `commit ${ref}\nauthor ${signature}\ncommitter ${signature}\n${data(message)}${parents}${changes}`;
  });
  execFileSync('git', ['--git-dir', `${store}/.git`, 'fast-import', '--quiet', '--force'], { input: stream.join('') });
}

/** Each action is its `VP-Action` value, then its tag lines. */
export function vpMessage(sentence: string, ...actions: string[][]): string {
  const paragraphs = actions.map(([action, ...tags]) => [`VP-Action: ${action}`, ...tags].join('\n'));
  return [`[VP] ${sentence}`, ...paragraphs, 'X-VP-Version: 0.1.0\nX-VP-Environment: staging\n'].join('\n\n');
}
