// Rules as text. Two rules with the same key speak of the same place, so the later one replaces the earlier.
import type { MarkupReference, PathReference, PathStep } from '../formats/reference-rules';
import type { RowQuery, SecretPath, ValueReference, ValueSelector } from './model';

export function referenceKey(reference: PathReference): string {
  return `${pathKey(reference.path)}${reference.inKeys ? ' keys' : ''} ${conditionKey(reference.siblings)}`;
}

export function valueReferenceKey(rule: ValueReference): string {
  return selectorKey(rule) + referenceKey(rule.reference);
}

export function secretPathKey(rule: SecretPath): string {
  return selectorKey(rule) + pathKey(rule.path);
}

export function markupKey(rule: MarkupReference): string {
  return `${rule.element ?? '*'} ${rule.attribute}=${rule.prefix} ${conditionKey(rule.when)}`;
}

export function queryKey(query: RowQuery | null): string {
  if (query === null) return '';
  const terms = new Set<string>();
  for (const [column, patterns] of query.required) {
    for (const pattern of patterns) terms.add(`${column}:${pattern}`);
  }
  for (const [column, patterns] of query.excluded) {
    for (const pattern of patterns) terms.add(`-${column}:${pattern}`);
  }
  return [...terms].sort().join('\x00');
}

function selectorKey(rule: ValueSelector): string {
  return `${rule.selectorColumn}@${rule.valueColumn} ${rule.selector}`;
}

function pathKey(path: readonly PathStep[]): string {
  return path.map((step) => `\x00${stepKey(step)}`).join('');
}

function stepKey(step: PathStep): string {
  if (step.kind === 'key') return `"${step.key}`;
  return step.kind === 'pattern' ? step.pattern : step.kind;
}

function conditionKey(conditions: ReadonlyMap<string, string | null>): string {
  const terms: string[] = [];
  for (const [name, value] of conditions) terms.push(value === null ? name : `${name}=${value}`);
  return terms.sort().join('\x00');
}
