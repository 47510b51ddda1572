import { readJson } from './json-reader';
import { itemsIn, regionsOf } from './sequence-merge';
import { looksSerialized } from './serialized-reader';

const MAX_LINES = 100000;

/** A three-way merge by line. Null if the changes overlap or touch, or if the text is not the kind that has lines. */
export function mergeLines(base: string, ours: string, theirs: string): string | null {
  if (!hasLines(base) || !hasLines(ours) || !hasLines(theirs)) return null;
  const ourLines = linesOf(ours);
  const theirLines = linesOf(theirs);
  let text = '';
  for (const region of regionsOf(linesOf(base), ourLines, theirLines, true)) {
    if (region.take === 'both') return null;
    text += (region.take === 'ours' ? itemsIn(ourLines, region.ours) : itemsIn(theirLines, region.theirs)).join('');
  }
  const brokeJson = readJson(text) === null && readJson(ours) !== null && readJson(theirs) !== null;
  return brokeJson ? null : text;
}

function hasLines(text: string): boolean {
  return !text.includes('\x00') && !looksSerialized(text) && substr_count(text, '\n') <= MAX_LINES;
}

/** Each with its line feed. */
function linesOf(text: string): readonly string[] {
  const lines: string[] = [];
  let at = 0;
  while (at < text.length) {
    const end = at + strcspn(text, '\n', at) + 1;
    lines.push(text.slice(at, end));
    at = end;
  }
  return lines;
}
