const WORD = /^[a-z]+$/i;
const DIGITS = /\d+/g;
const LINES = ['', 'abc', 'abc\n', 'a\rb', 'a\nb', 'A1b22', 'a/b[c]-', '\xc3\xa9'];

export function testing(): unknown {
  const patterns = [WORD, /^a.b$/, /^a.b$/s, /^b/m, /a$/m, /[/[]/, /a[^]b/, /[\w-]$/, /[\x80-\xff]{2}/, /a\/b/, /\v/];
  return LINES.map((line) => patterns.map((pattern) => pattern.test(line)));
}

export function groups(): unknown {
  return ['xab', 'b', 'a', 'z'].map((text) => {
    const match = /(a)?(?<second>b)?(c)?$/.exec(text);
    if (match === null) return null;
    const [whole, first = 'none', ...others] = match;
    return [whole, first, others, match[2], match.index, match.length, match.groups?.second, match.slice(1)];
  });
}

export function matching(): unknown {
  return LINES.map((line) => [line.match(DIGITS)?.join('+'), line.match(/(\d)b/)?.[1], line.search(/b/), [...line.matchAll(DIGITS)].map((m) => m.index)]);
}

export function loopingOverMatches(): unknown {
  const found: string[] = [];
  for (const [, key, value] of 'a=1&b=&c'.matchAll(/(\w)(?:=(\w*))?/g)) found.push(`${key}:${value}`);
  return found;
}

export function replacing(): unknown {
  return LINES.map((line) => [
    line.replace(/\d/, '#'), line.replace(DIGITS, '<$&>'), line.replaceAll(/(a)(x)?/g, '$1$2\\1$$ $'), line.replace(/x*/g, '-'),
    line.replace(/(b)/, `${line.length}$1`),
    line.replace(/(\d)(\d)?/g, (all: string, first: string, second: string | undefined, at: number) => `${all}|${first}|${second}|${at}`),
  ]);
}

export function splittingByPattern(): unknown {
  return LINES.map((line) => [line.split(/\r?\n/), line.split(/(\d)/), line.split(/\d*/), line.split(/(?=b)/), line.split(/b/, 1)]);
}

export function boundedPatterns(): unknown {
  return LINES.map((line) => [/^a.?b/.test(line), /c$/.test(line), new RegExp('\x00|\\\\/').test(`${line}\x00`)]);
}

export function builtAtRunTime(): unknown {
  return LINES.map((line) => [new RegExp('^' + 'a/b').test(line), new RegExp('C$', 'i').test(line), line.replace(new RegExp('\\/|b', 'g'), '_')]);
}
