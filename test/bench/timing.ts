import type { Pair } from './report.ts';

/** Does one round's work, and gives what it measured. */
type Side = (round: number) => Promise<number>;

export function median(values: number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The medians of both sides, which take turns in random order. A tenth as many rounds come first, to warm the caches. */
export async function compare(
  rounds: number,
  sides: { baseline: Side; vpdb: Side },
  betweenRounds: () => unknown = () => {},
): Promise<Pair> {
  const warmUp = Math.ceil(rounds / 10);
  const samples = { baseline: [] as number[], vpdb: [] as number[] };
  for (let round = 0; round < warmUp + rounds; round++) {
    const order = Math.random() < 0.5 ? (['baseline', 'vpdb'] as const) : (['vpdb', 'baseline'] as const);
    for (const side of order) samples[side].push(await sides[side](round));
    await betweenRounds();
  }
  return { baseline: median(samples.baseline.slice(warmUp)), vpdb: median(samples.vpdb.slice(warmUp)) };
}
