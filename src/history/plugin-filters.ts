import { logFault, messageOf } from '../platform/errors';

/** A filter that throws loses its say, since a commit must not depend on it. */
export function filtered(hook: string, value: unknown, parameters: readonly unknown[]): unknown {
  if (!has_filter(hook)) return value;
  try {
    return apply_filters(hook, value, ...parameters);
  } catch (error) {
    logFault(`a callback of ${hook} failed: ${messageOf(error)}`);
    return value;
  }
}

export function filteredText(hook: string, text: string, parameters: readonly unknown[]): string {
  const answer = asText(filtered(hook, text, parameters));
  return answer === null || answer === '' ? text : answer;
}

/** Null for anything but a string or an integer. */
export function asText(value: unknown): string | null {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? `${value}` : null;
}

/** Drops the entries that are not text. */
export function asTags(value: unknown): ReadonlyMap<string, string> {
  const tags = new Map<string, string>();
  if (!is_array(value)) return tags;
  for (const [tag, entry] of value) {
    const text = asText(entry);
    if (text !== null) tags.set(tag, text);
  }
  return tags;
}

/** Drops the items that are not text. */
export function asTexts(value: unknown): readonly string[] {
  return [...asTags(value).values()];
}
