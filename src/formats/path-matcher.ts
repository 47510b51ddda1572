import { CONTENT_TARGET, type PathReference, type PathStep, PREFIX_TARGET } from './reference-rules';

/** The text of the entry with this key in the same container; null if there is none. */
export type SiblingLookup = (key: string) => string | null;

/** A rule, and how many of its steps are behind. One more than it has means an item of the list at its end. */
interface Progress {
  readonly rule: PathReference;
  /** The rule's place among those that the matcher began with. */
  readonly order: number;
  readonly step: number;
}

/** Follows many paths at once down a tree. Each move gives a new matcher. */
export class PathMatcher {
  private readonly progress: readonly Progress[];

  constructor(reached: readonly Progress[]) {
    this.progress = settle(reached);
  }

  /** No rule applies here or below. */
  isIdle(): boolean {
    return this.progress.length === 0;
  }

  enter(key: string, sibling: SiblingLookup): PathMatcher {
    if (this.isIdle()) return this;
    const next: Progress[] = [];
    for (const progress of this.progress) {
      const rule = progress.rule;
      if ((rule.path[progress.step]?.kind ?? 'end') === 'any-depth') next.push(progress);
      else if (advances(progress, key, sibling)) next.push({ rule, order: progress.order, step: progress.step + 1 });
    }
    return new PathMatcher(next);
  }

  /** Whether a path ends here with this target, for the key that led here or for its value. */
  reaches(target: string, inKeys: boolean): boolean {
    for (const progress of this.progress) {
      if (progress.rule.target === target && hasEnded(progress, inKeys)) return true;
    }
    return false;
  }

  /** What an ID here refers to. The rule that asks most of the siblings wins, then the first. */
  entity(inKeys: boolean): string | null {
    let entity: string | null = null;
    let conditions = -1;
    for (const progress of this.progress) {
      const rule = progress.rule;
      if (hasEnded(progress, inKeys) && isEntity(rule.target) && rule.siblings.size > conditions) {
        entity = rule.target;
        conditions = rule.siblings.size;
      }
    }
    return entity;
  }

  /** Whether a path that has not ended could end inside this text, judged without parsing it. */
  mayEndInside(text: string): boolean {
    return this.progress.some((progress) => {
      const last = progress.rule.path[progress.rule.path.length - 1];
      if (last === undefined || progress.step >= progress.rule.path.length) return false;
      // Only a key that no encoding respells can be ruled out by its absence.
      return last.kind !== 'key' || !/^[A-Za-z_]\w{0,200}$/.test(last.key) || text.includes(last.key);
    });
  }
}

export function matcherFor(rules: readonly PathReference[]): PathMatcher {
  const progress: Progress[] = [];
  for (const rule of rules) progress.push({ rule, order: progress.length, step: 0 });
  return new PathMatcher(progress);
}

export function matcherForPaths(paths: readonly (readonly PathStep[])[], target: string): PathMatcher {
  return matcherFor(paths.map((path) => ({ path, inKeys: false, target, siblings: new Map<string, string | null>() })));
}

/** Passes over `..`, and adds the ways on which `[**]` matches no further level. */
function settle(reached: readonly Progress[]): readonly Progress[] {
  const settled: Progress[] = [];
  const seen = new Set<string>();
  for (const start of reached) {
    let step = start.step;
    let goesOn = true;
    while (goesOn && !seen.has(`${start.order}:${step}`)) {
      seen.add(`${start.order}:${step}`);
      const kind = start.rule.path[step]?.kind ?? 'end';
      if (kind !== 'nested') settled.push({ rule: start.rule, order: start.order, step });
      goesOn = kind === 'nested' || kind === 'any-depth';
      step++;
    }
  }
  return settled;
}

function advances(progress: Progress, key: string, sibling: SiblingLookup): boolean {
  const rule = progress.rule;
  const step = rule.path[progress.step];
  if (step === undefined) return progress.step === rule.path.length && !rule.inKeys && /^\d{1,19}$/.test(key);
  return matches(step, key) && (progress.step + 1 < rule.path.length || siblingsAgree(rule, sibling));
}

function matches(step: PathStep, key: string): boolean {
  if (step.kind === 'key') return step.key === key;
  return step.kind === 'pattern' && quietly(preg_match(step.pattern, key)) === 1;
}

function siblingsAgree(rule: PathReference, sibling: SiblingLookup): boolean {
  for (const [key, wanted] of rule.siblings) {
    const text = sibling(key);
    if (text === null || (wanted !== null && wanted !== text)) return false;
  }
  return true;
}

function hasEnded(progress: Progress, inKeys: boolean): boolean {
  return progress.step >= progress.rule.path.length && progress.rule.inKeys === inKeys;
}

function isEntity(target: string): boolean {
  return target !== CONTENT_TARGET && target !== PREFIX_TARGET && !target.startsWith('@');
}
