import { Progress } from './progress';
import { type Cell, type Rows, TablePrinter } from './tables';
import { jsonText, printable } from './terminal-text';

/** A command's way to its user. Whatever it prints is made safe for a terminal. */
export class Console {
  constructor(readonly format: string, private readonly assumesYes: boolean, private readonly isQuiet: boolean) {}

  /** For people. Under JSON or CSV it goes to standard error, so that the output stays data. */
  line(text: string): void {
    if (this.format === 'table') echo(`${printable(text)}\n`);
    else this.note(text);
  }

  /** A remark on standard error. */
  note(text: string): void {
    if (!this.isQuiet) writeError(`${text}\n`);
  }

  warn(text: string): void {
    writeError(`Warning: ${text}\n`);
  }

  error(text: string): void {
    writeError(`Error: ${text}\n`);
  }

  /** In the chosen format. As a table, no rows print nothing. */
  table(columns: readonly string[], rows: Rows): void {
    const printer = new TablePrinter(this.format, columns);
    for (const row of rows) printer.add(row);
    printer.end();
  }

  /** Like `table`, for more rows than fit in memory. */
  longTable(columns: readonly string[], rows: Generator<readonly Cell[]>): void {
    const printer = new TablePrinter(this.format, columns);
    for (const row of rows) printer.add(row);
    printer.end();
  }

  json(value: unknown): void {
    echo(`${jsonText(value)}\n`);
  }

  progress(label: string): Progress {
    return new Progress(label, this.isQuiet);
  }

  /** Returns only if the user agrees, or has given `--yes`. */
  confirm(question: string): void {
    if (this.assumesYes) return;
    const answer = readAnswer(`${question} [y/N] `);
    if (answer === null) throw new Error('Nothing was changed, since nobody confirmed. Add --yes to go ahead without being asked.');
    if (answer !== 'y' && answer !== 'yes') throw new Error('Cancelled. Nothing was changed.');
  }

  /** One of the choices, which its start is enough to pick. Null without an answer, and under `--yes`. */
  ask(question: string, choices: readonly string[]): string | null {
    if (this.assumesYes) return null;
    for (;;) {
      const answer = readAnswer(`${question} [${choices.join('/')}] `);
      if (answer === null) return null;
      const fitting = choices.filter((choice) => answer !== '' && choice.toLowerCase().startsWith(answer));
      if (fitting.length === 1) return fitting[0] ?? null;
      if (!isTyped()) return null;
    }
  }
}

function writeError(text: string): void {
  quietly(fwrite(STDERR, printable(text)));
}

let isTerminal: boolean | null = null;

/** Asked once, before the first read: later, PHP would drop the answers that it has buffered. */
function isTyped(): boolean {
  if (isTerminal === null) isTerminal = stream_isatty(STDIN);
  return isTerminal;
}

function readAnswer(prompt: string): string | null {
  writeError(prompt);
  const isEchoed = isTyped();
  const answer = quietly(fgets(STDIN));
  if (answer === false || !isEchoed) writeError('\n');
  return answer === false ? null : answer.trim().toLowerCase();
}
