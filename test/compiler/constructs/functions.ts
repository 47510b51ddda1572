import { Shape as Imported, UNIT, describe as describeShape } from './imported/shapes';

const GREETING = `hello ${UNIT}`;
const DOUBLE = (n: number): number => n * 2;
const HANDLERS: ReadonlyMap<string, (n: number) => number> = new Map([['double', DOUBLE], ['negate', negate]]);
let counter = 0;

function negate(n: number): number {
  return -n;
}

function withDefaults(a: number, b = 2, c = a + b, d?: string, ...others: number[]): unknown {
  return [a, b, c, d, others];
}

function sized({ width, height = 1 }: { width: number; height?: number }, [first]: readonly string[]): string {
  return `${width * height}${first}`;
}

function nothingFor(n: number): string | undefined {
  if (n > 0) return undefined;
  return 'zero';
}

function list<T>(...items: T[]): T[] {
  items.reverse();
  return items;
}

export function parameters(): unknown {
  const closure = (n = 4, text?: string): unknown => [n, text];
  return [
    withDefaults(1), withDefaults(1, undefined, undefined, 'd'), withDefaults(1, [5][1], 0, 'd', ...[6, 7], 8), sized({ width: 2 }, []),
    closure(), closure(undefined, 'x'), nothingFor(1), list(1, 2),
  ];
}

export function functionsAsValues(): unknown {
  const chosen = counter < 0 ? DOUBLE : negate;
  return [[1, 2].map(negate), chosen(3), DOUBLE(4), HANDLERS.get('negate')?.(5), ((n: number) => n + 1)(1)];
}

export function capturing(): unknown {
  let total = 0;
  const add = (n: number): void => {
    total += n;
  };
  const read = (): number => total;
  add(2);
  total *= 10;
  const nested = () => () => total++;
  nested()();
  return [read(), [1].map((n) => n + total)];
}

export function capturingInLoops(): unknown {
  const readers: (() => number)[] = [];
  for (let i = 0; i < 3; i++) {
    let own = i;
    readers.push(() => i, () => own++);
    own += 10;
  }
  for (const own of [7, 8]) readers.push(() => own);
  return [...readers, ...readers].map((reader) => reader());
}

export function recursion(): unknown {
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  const limit = 4;
  return [factorial(5), isEven(limit)];

  function isEven(n: number): boolean {
    return n === 0 || (n <= limit && isOdd(n - 1));
  }
  function isOdd(n: number): boolean {
    return n !== 0 && isEven(n - 1);
  }
}

export function modules(): unknown {
  counter++;
  return [GREETING, counter, describeShape(new Imported(3))];
}

export function leftOutArguments(): unknown {
  const visit: (first: number, second?: string) => unknown = (first, second) => [first, second];
  return [visit(1), visit(1, 'b')];
}
