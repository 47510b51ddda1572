import type { Value } from './entity-file';
import { withoutEscapes } from './portable-text';
import { fold } from './serialized-writer';

/**
 * The value as one string with its VPIDs and markers, for hooks and for display.
 * Serialized data stays readable by PHP: an integer that holds a VPID becomes a string.
 */
export function flatText(value: Value): string | null {
  if (value === null) return null;
  return typeof value === 'string' ? withoutEscapes(value) : fold(value.root, (text) => withoutEscapes(text));
}
