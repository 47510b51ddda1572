const TEXTS = ['', 'a', 'abcabc', '0', 'a\x00\xffb'];
const NEEDLES = ['', 'a', 'bc', 'abcabcabc', '0'];
const OFFSETS = [-9, -2, -1, 0, 1, 3, 6, 9];

export function literals(): unknown {
  return [
    '\x00\x7f\x80\xff',
    '\\',
    '\\\\',
    "'",
    '"$a {$b}',
    '\r\n\t',
    '?> <?php',
    `two
lines`,
  ];
}

export function indexing(): unknown {
  return TEXTS.map((text) =>
    OFFSETS.map((i) => [text.length, text[i], text.charAt(i), text.at(i), `${text}x`.charAt(i), text.charCodeAt(i) > 64]),
  );
}

export function slicing(): unknown {
  return TEXTS.map((text) =>
    OFFSETS.map((a) => [
      text.slice(a),
      text.slice(0, a),
      text.slice(a, -1),
      text.slice(a, a + 2),
      text.substring(a),
      text.slice(1, 3),
      text.slice(3, 1),
      text.slice(1, -1),
      OFFSETS.map((b) => [text.slice(a, b), text.substring(a, b)]),
    ]),
  );
}

export function slicingForward(): unknown {
  const parts: string[] = [];
  for (let i = 0; i < 8; i++)
    parts.push('abcabc'.slice(i, i + 2), 'abcabc'.slice(i, -2), 'abcabc'.charAt(i), 'abcabc'.slice(i, 4));
  return parts;
}

export function searchingForKnownText(): unknown {
  const found: unknown[] = [];
  for (const text of TEXTS) {
    found.push(text.indexOf('a'), text.lastIndexOf('bc'), text.indexOf('a') + text.indexOf('c'), text.lastIndexOf('0'));
    for (let from = 0; from < 9; from++) {
      found.push(text.indexOf('a', from), text.lastIndexOf('a', from), text.slice(from, from + text.length));
      for (const needle of ['a', 'bc'] as const) found.push(text.indexOf(needle, from));
      for (const needle of ['a', ''] as const) found.push(text.indexOf(needle, from));
      for (let end = 0; end < 9; end++) found.push(text.slice(from, end));
    }
  }
  return found;
}

function afterSearch(text: string): number {
  return text.indexOf('c') + 1;
}

function stepBack(offset: number): number {
  return offset > 2 ? offset : offset - 2;
}

/** The compiler leaves out guards where it can prove that an offset is not negative. Most of these only nearly qualify. */
export function offsetsThatMayBeNegative(): unknown {
  return TEXTS.map((text) => {
    const found = text.indexOf('c');
    let lowered = text.indexOf('c');
    lowered--;
    let [first, second] = [0, 0];
    let ahead = 0;
    let behind = 0;
    for (let round = 0; round < 3; round++) {
      ahead = behind;
      behind = round === 0 ? ahead : stepBack(ahead);
      [first, second] = [second, -round];
    }
    return [
      [text.charAt(found), text.charAt(found + 1), text.charAt(lowered + 1), text.charAt(afterSearch(text))],
      [text.charAt(behind), text.charAt(ahead), text.charAt(first), text.charAt(stepBack(1))],
      [text.slice(ahead, text.length), text.slice(afterSearch(text), found), text.indexOf('a', ahead), text.slice(1, 1 + behind)],
    ];
  });
}

export function searching(): unknown {
  return TEXTS.map((text) =>
    NEEDLES.map((needle) => [
      text.includes(needle),
      text.startsWith(needle),
      text.endsWith(needle),
      text.indexOf(needle),
      text.lastIndexOf(needle),
      text.includes('0'),
      text.startsWith('ab'),
      text.endsWith('bc'),
      OFFSETS.map((i) => [
        text.indexOf(needle, i),
        text.lastIndexOf(needle, i),
        text.startsWith(needle, i),
        text.includes(needle, i),
      ]),
    ]),
  );
}

export function splitting(): unknown {
  return TEXTS.map((text) => [NEEDLES.map((needle) => text.split(needle)), text.split('b'), text.split('b', 2), [...text]]);
}

export function replacingText(): unknown {
  return TEXTS.map((text) =>
    NEEDLES.map((needle) => [
      text.replace(needle, '-'),
      text.replaceAll(needle, '-'),
      text.replaceAll('a', '$'),
      text.replaceAll('a', "[$&$$$`$'$1]"),
      text.replaceAll(needle, (found) => `<${found}>`),
    ]),
  );
}

export function caseTrimAndPadding(): unknown {
  const text = ' \t\r\n\v\fAb\x00 ';
  return [
    text.trim(),
    text.trimStart(),
    text.trimEnd(),
    text.toLowerCase(),
    text.toUpperCase(),
    'ab'.repeat(3),
    '7'.padStart(4, 'xy'),
    'a'.padEnd(3),
  ];
}
