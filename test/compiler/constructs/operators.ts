const NUMBERS = [0, 1, -1, 7, -7, 255, 0x7fffffff, 0x80000000, 0xffffffff, -0x80000000, 0x100000001];
const TEXTS = ['', '0', '00', '1', '10', '9', '1e1', 'a', 'A', '\xff'];

function maybe(value: string, present: boolean): string | undefined {
  return present ? value : undefined;
}

export function arithmetic(): unknown {
  return [1 + 2 * 3, (1 + 2) * 3, 7 - (2 - 1), -7 % 3, 7 % -3, 2 ** 10, (-2) ** 2, -(2 ** 2), 1_000, 0o17, 0b11, 0xff, -(-1)];
}

export function roundedDivision(): unknown {
  return [7, -7, 5, -5, 6].map((n) => [
    Math.floor(n / 2),
    Math.ceil(n / 2),
    Math.round(n / 2),
    Math.trunc(n / 2),
    Math.floor(n * 1.5),
  ]);
}

export function fixedPoint(): unknown {
  return [1, 5, 125, 1005, 2500, -1500, 999999].map((n) => [(n / 1000).toFixed(2), (n / 1000).toFixed(), (n / 3).toFixed(1)]);
}

export function bitOperators(): unknown {
  return NUMBERS.map((a) =>
    NUMBERS.map((b) => [a & b, a | b, a ^ b, a << b, a >> b, a >>> b, ~a, a & 0x7f, a >>> 0, a << 24, Math.imul(a, b)]),
  );
}

export function compoundAssignment(): unknown {
  let n = 5;
  let text = 'a';
  let flag = NUMBERS.length > 0;
  let missing = maybe('', false);
  n += 2;
  n -= 1;
  n *= 7;
  n %= 11;
  n **= 2;
  n <<= 27;
  n |= 3;
  n >>= 1;
  n >>>= 2;
  n ^= 9;
  n &= 0xfffff;
  text += 1;
  text += n + 1;
  flag &&= n < 0;
  flag ||= n > 0;
  missing ??= 'filled';
  return [n++, ++n, n--, --n, n, text, flag, missing];
}

export function stringComparison(): unknown {
  return TEXTS.map((a) => TEXTS.map((b) => [a === b, a !== b, a < b, a <= b, a > b, a >= b]));
}

export function concatenation(): unknown {
  const n = NUMBERS.length;
  const name = '{$x}';
  return [
    'a' + n + 1,
    n + 1 + 'a',
    'a' + (n - 1),
    `${n}`,
    `$${n}{${name}}\\"\n`,
    `${n > 1}`,
    `${maybe('', false)}`,
    `${n}${n}`,
    "it's \\",
  ];
}

export function conversions(): unknown {
  return [
    String(12),
    String(false),
    String('x'),
    (255).toString(16),
    (-255).toString(2),
    (35).toString(36),
    (12).toString(),
    Number(true),
    parseInt('042', 10),
    parseInt('-7px', 10),
    parseInt('1e3', 10),
    parseInt('1.9', 10),
    parseInt('ff', 16),
    parseInt('100644', 8),
    Number.isInteger(3),
    Number.isSafeInteger(Number.MAX_SAFE_INTEGER),
    String.fromCharCode(0, 255),
    String.fromCharCode(...[65, 66]),
  ];
}

export function mathFunctions(): unknown {
  return [
    Math.min(3, 1, 2),
    Math.max(...NUMBERS),
    Math.max(0, ...[5]),
    Math.abs(-3),
    Math.sign(-9),
    Math.pow(2, 5),
    Math.floor(Math.sqrt(17)),
  ];
}

export function clock(): unknown {
  return Date.now() > 1_600_000_000_000 && Number.isInteger(Date.now());
}

export function nestedConditionals(): unknown {
  return [0, 1, 2].map((n) => (n === 0 ? 'zero' : n === 1 ? 'one' : (n > 1 ? n < 5 : false) ? 'few' : 'many'));
}

export function nullishCoalescing(): unknown {
  return [
    maybe('', true) ?? 'x',
    maybe('0', true) ?? 'x',
    maybe('a', false) ?? maybe('b', false) ?? 'c',
    (TEXTS[99] ?? 'y') + 'z',
  ];
}

interface Chain {
  readonly name: string;
  readonly next?: Chain;
  readonly describe?: () => string;
}

export function optionalChaining(): unknown {
  const chains: Chain[] = [{ name: 'a' }, { name: 'b', next: { name: 'c' }, describe: () => 'described' }];
  return [0, 1, 2].map((i) => [
    chains[i]?.name,
    chains[i]?.next?.name.length,
    chains[i]?.next?.next?.name ?? 'end',
    chains[i]?.describe?.(),
    maybe('abc', i === 1)
      ?.toUpperCase()
      .slice(1),
    maybe('abc', i === 1)?.[0],
    chains[i]?.name.startsWith('a') === true,
  ]);
}

export function optionalChainEvaluatesOnce(): unknown {
  let calls = 0;
  const next = (): string | undefined => maybe('ab', calls++ === 0);
  return [next()?.length, next()?.length, calls];
}

export function typeTests(): unknown {
  const values: unknown[] = ['1', 1, true, null, [1], { a: 1 }, new Error('x'), () => 1];
  return values.map((value) => [
    typeof value === 'string',
    typeof value === 'number',
    typeof value !== 'boolean',
    typeof value === 'object',
    typeof value === 'function',
    value instanceof Error,
    Array.isArray(value),
  ]);
}

export function assertions(): unknown {
  const pair = ['a', 1] as const;
  const record = { size: 2 } satisfies { size: number };
  return [pair[0], (pair[1] as number) + record.size];
}
