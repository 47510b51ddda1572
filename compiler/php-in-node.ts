// The PHP functions that src/definitions needs in order to check files, so that the build and `vpdb check` can run it in Node.
import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';

const statusOf = (path: string) => orFalse(() => statSync(Buffer.from(path, 'latin1')));

/** Leaves alone whatever is already defined. Paths, like all strings there, are bytes held as latin1. */
export function installPhpFunctions(): void {
  const functions = {
    basename,
    dirname,
    levenshtein,
    quietly,
    strspn,
    strcspn,
    substr_count,
    preg_quote,
    preg_match,
    is_dir: (path: string) => (statusOf(path) || null)?.isDirectory() ?? false,
    is_file: (path: string) => (statusOf(path) || null)?.isFile() ?? false,
    scandir: (path: string) => orFalse(() => readdirSync(Buffer.from(path, 'latin1'), 'latin1').sort()),
    file_get_contents: (path: string) => orFalse(() => readFileSync(Buffer.from(path, 'latin1'), 'latin1')),
  };
  Object.assign(globalThis, Object.fromEntries(Object.entries(functions).filter(([name]) => !(name in globalThis))));
}

export const quietly = (result: unknown) => result;
export const strspn = (text: string, bytes: string, offset = 0) => span(text, offset, (byte) => bytes.includes(byte));
export const strcspn = (text: string, bytes: string, offset = 0) => span(text, offset, (byte) => !bytes.includes(byte));
export const substr_count = (text: string, needle: string) => text.split(needle).length - 1;
export const preg_quote = (text: string) => text.replace(/[.\\+*?[^\]$(){}=!<>|:#/-]/g, '\\$&');

export function preg_match(pattern: string, subject: string): number | false {
  const end = pattern.lastIndexOf(pattern.charAt(0));
  if (pattern.includes('u', end) && !isUtf8(Buffer.from(subject, 'latin1'))) return false;
  return orFalse(() => Number(new RegExp(pattern.slice(1, end), pattern.slice(end + 1).replace('D', '')).test(subject)));
}

export function levenshtein(first: string, second: string): number {
  let previous = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (const [row, byte] of [...first].entries()) {
    const current = [row + 1];
    for (const [column, other] of [...second].entries()) {
      const replaced = (previous[column] ?? 0) + (byte === other ? 0 : 1);
      current.push(Math.min(replaced, (previous[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    previous = current;
  }
  return previous[second.length] ?? 0;
}

function span(text: string, offset: number, accepts: (byte: string) => boolean): number {
  let end = offset;
  while (end < text.length && accepts(text.charAt(end))) end++;
  return end - offset;
}

function orFalse<T>(action: () => T): T | false {
  try {
    return action();
  } catch {
    return false;
  }
}
