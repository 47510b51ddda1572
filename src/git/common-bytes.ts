// Both functions compare whole blocks and halve the block on a difference: PHP is slow byte by byte.

/** How many bytes are equal from the two positions onward. */
export function commonPrefix(first: string, firstAt: number, second: string, secondAt: number): number {
  const limit = Math.min(first.length - firstAt, second.length - secondAt);
  let length = 0;
  let block = 16;
  let isGrowing = true;
  while (block > 0) {
    const from = firstAt + length;
    const to = secondAt + length;
    if (length + block <= limit && first.slice(from, from + block) === second.slice(to, to + block)) length += block;
    else isGrowing = false;
    block = isGrowing ? block * 2 : Math.floor(block / 2);
  }
  return length;
}

/** How many bytes, `limit` at most, are equal just before the two positions. */
export function commonSuffix(first: string, firstEnd: number, second: string, secondEnd: number, limit: number): number {
  let length = 0;
  let block = 1;
  let isGrowing = true;
  while (block > 0) {
    const from = firstEnd - length;
    const to = secondEnd - length;
    if (length + block <= limit && first.slice(from - block, from) === second.slice(to - block, to)) length += block;
    else isGrowing = false;
    block = isGrowing ? block * 2 : Math.floor(block / 2);
  }
  return length;
}
