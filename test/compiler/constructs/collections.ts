const OFFSETS = [-9, -2, -1, 0, 1, 3, 9];
const LETTERS: readonly string[] = ['a', 'b', 'c', 'b'];
const MORE_LETTERS = [...LETTERS, 'd'];
const VOWELS: ReadonlySet<string> = new Set(['a', 'e']);
const MORE_VOWELS: ReadonlySet<string> = new Set([...VOWELS, '1', 'a']);

function isB(letter: string): boolean {
  return letter === 'b';
}

function collect<T>(items: Iterable<T>): T[] {
  return [...items];
}

export function reading(): unknown {
  return OFFSETS.map((a) => [
    LETTERS[a],
    LETTERS.at(a),
    LETTERS.at(-1),
    LETTERS.slice(a),
    LETTERS.slice(0, a),
    OFFSETS.map((b) => LETTERS.slice(a, b)),
  ]);
}

export function changing(): unknown {
  const list = [1, 2, 3];
  list.push(4);
  list.push(...[5, 6], 7);
  list.unshift(0);
  const taken = [list.pop(), list.shift(), list.splice(1, 2, 8, 9, 10), list.splice(-1), list.splice(0, -1), list.push(11)];
  list[0] = 12;
  [list[1], list[2]] = [list[2] ?? 0, list[1] ?? 0];
  list.reverse();
  list.length = 4;
  list.push(13);
  return [list, taken, 'a/b'.split('/').pop(), new Array<number>(2).fill(7), list.with(-1, 0)];
}

export function searchingLists(): unknown {
  return [
    ['1', '01'].includes('1.0'),
    ['1', '01'].indexOf('01'),
    LETTERS.indexOf('b', 2),
    LETTERS.lastIndexOf('b'),
    LETTERS.indexOf('z'),
    LETTERS.find(isB),
    LETTERS.findIndex(isB),
    LETTERS.findLast((_, i) => i < 3),
    LETTERS.findLastIndex(isB),
    LETTERS.some(isB),
    LETTERS.every(isB),
  ];
}

export function transforming(): unknown {
  return [
    LETTERS.map((letter, i) => letter + i),
    LETTERS.filter(isB),
    LETTERS.filter((_, i) => i > 1),
    LETTERS.flatMap((letter) => [letter, letter]),
    LETTERS.slice(9).flatMap((letter) => [letter]),
    [[1], [], [2]].flat(),
    LETTERS.concat(['x'], 'y'),
    LETTERS.join(),
    OFFSETS.join(' '),
    OFFSETS.reduce((sum, n) => sum + n, 0),
    LETTERS.toReversed(),
    Array.from({ length: 3 }, (_, i) => i * i),
    Array.from(VOWELS),
    OFFSETS.map(String),
    MORE_LETTERS,
  ];
}

export function eachItem(): unknown {
  const seen = new Set<string>();
  LETTERS.forEach((letter, i) => seen.add(letter + i));
  return [[...seen], [...LETTERS.entries()], [...LETTERS.keys()]];
}

export function sorting(): unknown {
  const pairs = Array.from({ length: 40 }, (_, i) => [i % 3, i] as const);
  const numbers = [10, 9, 1];
  numbers.sort((a, b) => a - b);
  return [pairs.toSorted((a, b) => a[0] - b[0]), ['10', '9', 'a', 'B', '1e1'].sort(), numbers];
}

export function copiesAreIndependent(): unknown {
  const original = [1];
  const copy = [...original];
  copy.push(2);
  return [original, copy];
}

export function maps(): unknown {
  const map = new Map<string, number | null>([
    ['1', 1],
    ['b', null],
  ]);
  map.set('01', 2);
  map.set('1', 3);
  const removed = [map.delete('01'), map.delete('01')];
  map.set('-5', 4);
  const visited: unknown[] = [];
  for (const [key, value] of map) visited.push([key, value]);
  for (const key of map.keys()) visited.push(key);
  for (const value of map.values()) visited.push(value);
  for (const entry of map.entries()) visited.push(entry);
  return [
    visited,
    removed,
    map.size,
    map.has('b'),
    map.has('z'),
    map.get('1'),
    map.get('z'),
    [...map],
    [...map.keys()],
    [...map.values()],
  ];
}

export function buildingMaps(): unknown {
  const first = new Map(LETTERS.map((letter, i) => [letter, i]));
  const copy = new Map(first);
  copy.clear();
  const numbered = new Map<number, string | null>([
    [5, 'x'],
    [2, null],
  ]);
  return [
    [...new Map([...first, ['7', 9], ['a', 8]])],
    copy.size,
    [...new Map([...numbered].reverse())],
    [...new Map(first).set('z', 1)],
  ];
}

export function groupingInAMap(): unknown {
  const groups = new Map<string, number[]>();
  for (const [i, letter] of LETTERS.entries()) {
    const group = groups.get(letter) ?? [];
    group.push(i);
    groups.set(letter, group);
  }
  return [...groups];
}

export function sets(): unknown {
  const set = new Set(['2', '1', '2', '']);
  set.add('x');
  set.delete('');
  const visited: string[] = [];
  for (const member of set) visited.push(member);
  return [
    visited,
    [...set],
    set.size,
    set.has('1'),
    set.has('01'),
    [...MORE_VOWELS],
    [...new Set(OFFSETS)],
    [...new Set(LETTERS)],
  ];
}

export function anyIterable(): unknown {
  return [collect(MORE_VOWELS), collect(new Map([['1', 2]])), collect(LETTERS), collect(new Map([['1', 2]]).keys())];
}

export function records(): unknown {
  const name = 'n';
  const base: { name: string; size?: number; 'odd-key': boolean } = { name, 'odd-key': true };
  const changed = { first: 1, ...base, name: 'm' };
  const { name: renamed, size = 5, ...others } = changed;
  const labels: Record<'a' | 'b', string> = { a: 'A', b: 'B' };
  return [
    changed,
    renamed,
    size,
    others,
    base.size,
    base['odd-key'],
    'size' in base,
    (['a', 'b'] as const).map((key) => labels[key]),
    Object.keys(labels),
    Object.values(labels),
    Object.entries(labels),
  ];
}

export function destructuring(): unknown {
  const [first, , third = 'x', ...rest] = MORE_LETTERS;
  const [
    {
      inner: [deep],
    },
  ] = [{ inner: [1] }] as const;
  let [a, b] = [1, 2];
  [a, b] = [b, a];
  const [missing] = LETTERS.slice(9);
  return [first, third, rest, deep, a, b, missing];
}

export function chosenSets(): unknown {
  return [true, false].map((more) => [
    [...new Set(more ? MORE_VOWELS : VOWELS)],
    [...(more ? MORE_VOWELS : VOWELS)],
    collect(more ? VOWELS : LETTERS),
  ]);
}
