export function loops(): unknown {
  const seen: unknown[] = [];
  for (let i = 0, j = 5; i < j; i++, j--) seen.push(i * j);
  let n = 0;
  while (n < 3) n++;
  do seen.push(n--); while (n > 1);
  for (const byte of 'ab') seen.push(byte);
  for (;;) if (seen.push(0) > 8) break;
  return seen;
}

export function branches(): unknown {
  return [1, 2, 3].map((n) => {
    if (n === 1) return 'one';
    else if (n === 2) return 'two';
    else return 'many';
  });
}

export function switchIsStrict(): unknown {
  return ['1', '01', '1.0', '', 'a', null].map((text) => {
    switch (text?.toLowerCase()) {
      case '01': return 'padded';
      case '1': case 'a': return 'plain';
      case '': return 'empty';
      default: return 'other';
    }
  });
}

export function jumps(): unknown {
  const seen: string[] = [];
  outer: for (const a of [1, 2, 3, 4]) {
    for (const b of [1, 2, 3]) {
      switch (a * b) {
        case 1: continue;
        case 2: break;
        case 4: continue outer;
        case 9: break outer;
      }
      seen.push(`${a}${b}`);
    }
  }
  return seen;
}

export function blockScopes(): unknown {
  const value = 'outer';
  const seen: unknown[] = [];
  for (const n of [1, 2]) {
    const value = n * 2;
    let unset: number | undefined;
    if (n === 1) unset = 1;
    seen.push(value, unset);
  }
  return [value, seen];
}

function* countTo(limit: number, log: (line: string) => void): Generator<number> {
  try {
    for (let i = 1; i <= limit; i++) {
      log(`made ${i}`);
      yield i;
    }
  } finally {
    log('closed');
  }
}

function* twice(limit: number): Generator<number> {
  if (limit === 0) return;
  yield* countTo(limit, () => undefined);
  yield* new Set([7, 8]);
  yield* [9];
}

export function generators(): unknown {
  const log: string[] = [];
  for (const n of countTo(5, (line) => log.push(line))) {
    log.push(`got ${n}`);
    if (n === 2) break;
  }
  return [log, [...twice(2)], [...twice(0)], Array.from(twice(1), (n) => n + 1), [...new Set(twice(1))]];
}

class ParseError extends Error {
  constructor(readonly file: string, readonly line: number) {
    super(`${file}:${line}`);
  }
}

class PlainError extends Error {}

export function exceptions(): unknown {
  const errors = [new ParseError('a.ini', 3), new PlainError('plain'), new RangeError('range'), new Error('outer', { cause: new Error('inner') })];
  const log: unknown[] = [];
  for (const thrown of errors) {
    try {
      throw thrown;
    } catch (error) {
      if (error instanceof ParseError) log.push(error.file, error.line);
      if (error instanceof Error) log.push(error.message, error instanceof RangeError, error.cause instanceof Error);
    } finally {
      log.push('finally');
    }
  }
  try {
    'a'.repeat(log.length).padStart(errors.with(9, new Error()).length);
  } catch {
    log.push('ignored');
  }
  return log;
}
