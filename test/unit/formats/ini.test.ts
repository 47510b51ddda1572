import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fileNameFor, folderFor } from '../../../src/formats/file-name';
import { readIni } from '../../../src/formats/ini-reader';
import { IniSyntaxError } from '../../../src/formats/ini-syntax-error';
import { writeIni } from '../../../src/formats/ini-writer';
import { damaged, storedValue, text } from './samples';
import { bytes, fileOf, iniOf, portable, vpid } from './sites';

const post = {
  ...fileOf(
    {
      post_content: 'One "line"\n\nC:\\two',
      post_parent: null,
      'size#0': portable('a:4:{s:1:"w";i:3;s:1:"r";d:0.5;s:1:"t";b:1;s:1:"o";O:8:"stdClass":1:{s:1:"n";N;}}'),
      'a = b#c#0': '',
    },
    { vp_term_taxonomy: [{ target: vpid('term', 1), columns: new Map([['term_order', '2']]) }] },
  ),
  id: vpid('post', 1),
};
const ini = String.raw`[${vpid('post', 1)}]
post_content = "One \"line\"

C:\\two"
post_parent = <null>
size#0 = <<<serialized>>> <array>
size#0["w"] = 3
size#0["r"] = 0.5
size#0["t"] = <boolean> true
size#0["o"] = <stdClass>
size#0["o"]["n"] = <null>
"a = b#c#0" = ""
vp_term_taxonomy[0] = "${vpid('term', 1)}"
vp_term_taxonomy[0]["term_order"] = "2"
`;

function failureOf(source) {
  try {
    readIni(source);
    return null;
  } catch (error) {
    if (error instanceof IniSyntaxError) return error;
    throw error;
  }
}

describe('an INI file', () => {
  it('is written with one line a leaf', () => {
    expect(writeIni(post)).toBe(ini);
  });

  it.each([
    ['as written', ini],
    ['with a BOM and CRLF', `\xef\xbb\xbf${ini.replaceAll('\n', '\r\n')}`],
    ['without the last line feed', ini.trimEnd()],
    ['with comments and other spacing', `; note\n\n${ini.replace('post_parent = <null>', '\n\tpost_parent=<null>  ; none')}\n`],
  ])('reads %s', (_, source) => {
    expect(readIni(source)).toEqual(post);
  });

  it.each([
    ['', 1, 'must start with a section'],
    ['\xff\xfe[\0', 1, 'UTF-16'],
    ['[a]\nk = "1\n2"\nl = "open\n', 4, 'closing quote'],
    ['[a]\nk = word', 2, 'double quotes'],
    ['[a]\nk = "a"b"', 2, 'write a quote'],
    ['[a]\nk = "C:\\dir"', 2, 'unknown escape'],
    ['[a]\nk = "1"\nk = "2"', 3, 'k appears twice'],
    ['[a]\nk = "1"\n[b]', 3, 'one section'],
    ['[a]\n<<<<<<< HEAD\nk = "1"', 2, 'merge conflict'],
    ['[a]\nk = <<<serialized>>> <array>\nk["x"]["y"] = 1', 3, 'must follow'],
    ['[a]\nk = <array>', 2, 'needs <<<serialized>>>'],
    [`[a]\nk = ${'<<<serialized>>> '.repeat(200)}1`, 2, 'deeper than'],
  ])('refuses %j, naming the line', (source, lineNumber, reason) => {
    expect(failureOf(source)).toMatchObject({ lineNumber, message: expect.stringContaining(reason) });
  });

  it('keeps any section name and any key', () => {
    fc.assert(fc.property(text, text, (id, key) => {
      const file = { id, fields: new Map([[key, 'x']]), links: new Map() };
      expect(readIni(writeIni(file))).toEqual(file);
    }), { seed: 4, numRuns: 2000, examples: [['<<<<<<< a', '<<<<<<< a'], ['\xef\xbb\xbf', '>>>>>>>']] });
  });

  it('is refused when damaged, or else reads as something that can be written again', () => {
    fc.assert(fc.property(damaged(fc.oneof(fc.constant(ini), storedValue.map((raw) => iniOf(raw)))), (source) => {
      if (failureOf(source) === null) expect(readIni(writeIni(readIni(source)))).toEqual(readIni(source));
    }), { seed: 5, numRuns: 4000 });
  });
});

describe('a file name', () => {
  it.each([
    ['blogname', 'bl/blogname'],
    ['a.b', 'a%/a%2Eb'],
    ['a/b', 'a%/a%2Fb'],
    ['..', '%2/%2E%2E'],
    ['con', '%6/%63on'],
    ['', '%/%'],
    [vpid('post', 1), `A0/${vpid('post', 1)}`],
  ])('for %j is %s', (name, expected) => {
    expect(`${folderFor(fileNameFor(name))}/${fileNameFor(name)}`).toBe(expected);
  });

  it('is short, safe, and unlike any other even where case is ignored', () => {
    const accented = bytes('é'.repeat(150));
    const names = new Set([accented, `${accented}x`, 'Key', 'key', 'KEY', 'a%2Eb', 'a.b', 'NUL', ...fc.sample(text, { seed: 6, numRuns: 2000 })]);
    const files = [...names].map((name) => fileNameFor(name));
    expect(files.filter((file) => !/^[\w%~-]{1,200}$/.test(file))).toEqual([]);
    expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.size);
  });
});
