import { firstPost, type Twins } from './twins.ts';

let lastNumber = 0;

/** Gives the query string of a job of php/work.php for each round. No two rounds write the same value. */
export function jobQueries(job: string, { posts }: Twins, span = 1): (round: number) => string {
  const offset = ++lastNumber * 1_000_003;
  return (round) => {
    // A prime step spreads the rounds over the site.
    const post = firstPost + (((offset + round) * 7919) % (posts - span + 1));
    return `job=${job}&post=${post}&number=${offset + round}`;
  };
}
