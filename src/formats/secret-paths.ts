import { matcherForPaths, type PathMatcher } from './path-matcher';
import { replaceVpids, withoutEscapes } from './portable-text';
import type { ValueRules } from './reference-rules';

const SECRET = '<secret>';

export function secretsOf(rules: ValueRules): PathMatcher {
  return matcherForPaths(rules.omitted, SECRET);
}

export function isSecret(matcher: PathMatcher): boolean {
  return matcher.reaches(SECRET, false);
}

/** Paths are written for stored keys, so a VPID counts as the number that it stands for. */
export function enterPortable(matcher: PathMatcher, portableKey: string): PathMatcher {
  return matcher.enter(withoutEscapes(replaceVpids(portableKey, () => '1')), () => null);
}

/** Whether text that could not be taken apart looks like serialized data or JSON with a secret in it. */
export function mayHideSecret(text: string, matcher: PathMatcher): boolean {
  return matcher.mayEndInside(text) && /[aOCs]:\+?\d{1,20}:\\{0,7}["{]|"\s{0,200}:|^\s{0,200}[[{]\s{0,200}["[{]/.test(text);
}
