/** Code points that macOS leaves out when it compares names. */
const INVISIBLE = /\xe2\x80[\x8c-\x8f\xaa-\xae]|\xe2\x81[\xaa-\xaf]|\xef\xbb\xbf/g;
/** `.git` and `.gitmodules`, also as Windows reads them: in short form, or followed by dots, spaces or a stream name. */
const RESERVED = /[/\\](?:\.git|git~1|\.gitmodules|gitmod~[1-4]|(?:gi7eba|gi7eb|gi7e|gi7|gi|g)~[1-9][0-9]*|~[1-9][0-9]{6})[. ]*[/\\:]/i;
/** Git takes `.git` before bytes that are not UTF-8 for the end of the name. */
const RESERVED_BEFORE_HIGH_BYTE = /\/\.git(?:modules)?[\x80-\xff]/i;
const ATTRIBUTES_AS_FOLDER = /\/(?:\.gitattributes|gitatt~[1-4]|gi7d29~[1-9])[. ]*(?::[^/]*)?\/[^/]/i;

/** Whether a tree entry of this name could lead out of its folder, or into a repository, on any system. */
export function isEscapingName(name: string): boolean {
  return /^$|\/|(?:^|\\)(?:\.\.?|\.git)(?:\\|$)/i.test(name);
}

/** Whether `git fsck --strict` accepts a file at this path, whatever it holds, and Windows reads no `..` in it. */
export function isValidPath(path: string): boolean {
  const wrapped = `/${path}/`;
  if (/\x00|\/\/|[/\\]\.\.?[/\\]/.test(wrapped)) return false;
  if (!/[~\xe2\xef]|\.git/i.test(path)) return true;
  const visible = wrapped.replace(INVISIBLE, '');
  return !RESERVED.test(visible) && !RESERVED_BEFORE_HIGH_BYTE.test(visible) && !ATTRIBUTES_AS_FOLDER.test(visible);
}
