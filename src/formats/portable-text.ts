// The tokens of portable text, and how literal text is kept apart from them.

/** Stands for nothing. It breaks up literal text that would otherwise read as a marker or a VPID. */
export const BREAK = '<<[]>>';

export const PREFIX_MARKER = '<<table-prefix>>';

/** A whole string that is left out of history, because its secrets could not be told from the rest. */
export const OMITTED_MARKER = '<<[omitted]>>';

export const VPID_LENGTH = 32;

/** The text as it is, with no ID, URL or prefix replaced. */
export function escapeText(raw: string): string {
  if (!mayHoldTokens(raw)) return raw;
  return replaceVpids(raw.replace(/<<(?=\[|table-prefix>>)/g, '<<<<[]>>'), (run) => run.slice(0, 1) + BREAK + run.slice(1));
}

export function withoutEscapes(text: string): string {
  return text.replaceAll(BREAK, '');
}

export function mayHoldTokens(text: string): boolean {
  return text.includes('<<') || (text.length >= VPID_LENGTH && /[0-9A-F]{32}/.test(text));
}

export function isVpid(text: string): boolean {
  return text.length === VPID_LENGTH && /^[0-9A-F]{32}$/.test(text);
}

export function replaceVpids(text: string, replace: (vpid: string) => string): string {
  return text.replace(/(?<![0-9A-F])[0-9A-F]{32}(?![0-9A-F])/g, (vpid) => replace(vpid));
}

/** Replaces every marker and VPID in one pass, so that what is put in is never read again. */
export function replaceTokens(text: string, replace: (token: string) => string): string {
  return text.replace(/<<(?:\[[a-z0-9-]{0,40}\]|table-prefix)>>|(?<![0-9A-F])[0-9A-F]{32}(?![0-9A-F])/g, (token) => replace(token));
}

/** What must stand between a VPID and the byte beside it, so that the two do not run together. */
export function separatorFor(neighbour: string): string {
  return strspn(neighbour, '0123456789ABCDEF') > 0 ? BREAK : '';
}
