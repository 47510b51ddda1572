/** Advice for a name that is not among the known ones. */
export function suggestName(name: string, known: readonly string[]): string {
  const closest = closestName(name, known);
  return closest === null ? `Use one of: ${known.join(', ')}.` : `Did you mean "${closest}"?`;
}

export function closestName(name: string, known: readonly string[]): string | null {
  let closest: string | null = null;
  let shortest = 2 + Math.floor(name.length / 5);
  for (const candidate of known) {
    // PHP 7.4 measures only up to 255 bytes.
    const distance = levenshtein(name.slice(0, 100).toLowerCase(), candidate.slice(0, 100).toLowerCase());
    if (distance < shortest) {
      closest = candidate;
      shortest = distance;
    }
  }
  return closest;
}
