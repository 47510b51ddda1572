export const PREG_SPLIT_DELIM_CAPTURE = 2;
export const PREG_SPLIT_OFFSET_CAPTURE = 4;

export function preg_split(pattern, subject, limit, flags) {
  if (limit !== 2 || flags !== 6) throw new Error('Only one split with groups and offsets is available in Node.');
  const end = pattern.lastIndexOf(pattern[0]);
  const match = new RegExp(pattern.slice(1, end), `${pattern.slice(end + 1).replace('D', '')}d`).exec(subject);
  if (match === null) return [[subject, 0]];
  const groups = match.slice(1).map((text, index) => [text ?? '', match.indices[index + 1]?.[0] ?? -1]);
  const after = match.index + match[0].length;
  return [[subject.slice(0, match.index), 0], ...groups, [subject.slice(after), after]];
}
