import { loadavg } from 'node:os';

export interface Target {
  atMost?: number;
  atLeast?: number;
}

export interface Pair {
  baseline: number;
  vpdb: number;
}

function amount(value: number, unit: string): string {
  if (unit === 'ms' && value >= 1000) return amount(value / 1000, 's');
  const digits = Math.abs(value) >= 100 || (Number.isInteger(value) && unit !== '×') ? 0 : Math.abs(value) >= 10 ? 1 : 2;
  return `${value.toFixed(digits)} ${unit}`.trim();
}

/** Prints each row as soon as it is measured. */
export class Report {
  private title = '';
  private readonly misses: string[] = [];
  private targets = 0;

  section(title: string): void {
    this.title = title;
    console.log('');
    this.print(title, ['baseline', 'vpdb', 'result', 'target', 'load']);
  }

  ratio(name: string, { baseline, vpdb }: Pair, target: Target = {}, unit = 'ms'): void {
    this.row(name, [amount(baseline, unit), amount(vpdb, unit)], vpdb / baseline, '×', target);
  }

  figure(name: string, value: number, unit: string, target: Target = {}): void {
    this.row(name, ['', ''], value, unit, target);
  }

  /** A measure that fails is a miss, and the run goes on. */
  async attempt(name: string, measure: () => unknown): Promise<void> {
    try {
      await measure();
    } catch (error) {
      this.targets++;
      this.misses.push(`${this.title}: ${name} failed`);
      console.error(`  ${name} failed: ${(error as Error).message}`);
      process.exitCode = 1;
    }
  }

  summary(): void {
    console.log(`\n${this.targets - this.misses.length} of ${this.targets} targets met, in ${process.uptime().toFixed(0)} s.`);
    for (const miss of this.misses) console.log(`  MISSED  ${miss}`);
  }

  private row(name: string, sides: string[], value: number, unit: string, { atMost, atLeast }: Target): void {
    const bound = atMost ?? atLeast;
    const target = bound === undefined ? '' : `${atMost === undefined ? '≥' : '≤'} ${bound} ${unit}`.trim();
    const isMet = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
    if (bound !== undefined) this.targets++;
    if (!isMet) this.misses.push(`${this.title}: ${name}: ${amount(value, unit)}, target ${target}`);
    this.print(`  ${name}`, [...sides, amount(value, unit), target, loadavg()[0]?.toFixed(1) ?? ''], isMet ? '' : '  MISSED');
  }

  private print(label: string, cells: string[], mark = ''): void {
    console.log(label.padEnd(48) + cells.map((cell) => cell.padStart(11)).join('') + mark);
  }
}
