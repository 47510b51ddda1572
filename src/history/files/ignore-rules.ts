interface Rule {
  /** Against the path from the folder of the rule's file. */
  readonly pattern: RegExp;
  readonly isNegated: boolean;
  readonly needsFolder: boolean;
}

const NAMED_CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', 'a-zA-Z0-9'],
  ['alpha', 'a-zA-Z'],
  ['blank', ' \\t'],
  ['cntrl', '\\x00-\\x1f\\x7f'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-\\x2f:-@\\x5b-`{-~'],
  ['space', ' \\t\\n\\r'],
  ['upper', 'A-Z'],
  ['xdigit', '0-9a-fA-F'],
]);
const TOKEN = /\\.|\[[!^]?\]?(?:\[:[^\]]*:\]|\\.|[^\]\\])*\]|\*+|./gs;
const CLASS_PART = /\[:[^\]]*:\]|\\?.(?:-\\?.)?/gs;

/** Decides as `git check-ignore` does. */
export class IgnoreRules {
  private readonly byFolder = new Map<string, readonly Rule[]>();
  private readonly overriding: readonly Rule[];

  /** `patterns` are relative to the root, and outrank every file. */
  constructor(
    private readonly read: (path: string) => string,
    patterns: readonly string[],
  ) {
    this.overriding = parseRules(patterns.join('\n'));
  }

  ignores(path: string, isFolder: boolean): boolean {
    const names = path.split('/');
    // Nothing comes back from inside an ignored folder.
    for (let depth = 1; depth <= names.length; depth++) {
      if (this.excludes(names.slice(0, depth), isFolder || depth < names.length)) return true;
    }
    return false;
  }

  private excludes(names: readonly string[], isFolder: boolean): boolean {
    let verdict = verdictOf(this.overriding, names.join('/'), isFolder);
    for (let depth = names.length - 1; depth >= 0 && verdict === null; depth--) {
      verdict = verdictOf(this.rulesIn(names.slice(0, depth)), names.slice(depth).join('/'), isFolder);
    }
    return verdict ?? false;
  }

  private rulesIn(folder: readonly string[]): readonly Rule[] {
    const path = [...folder, '.gitignore'].join('/');
    const read = this.read;
    const rules = this.byFolder.get(path) ?? parseRules(read(path));
    this.byFolder.set(path, rules);
    return rules;
  }
}

function verdictOf(rules: readonly Rule[], path: string, isFolder: boolean): boolean | null {
  const rule = rules.find((candidate) => (isFolder || !candidate.needsFolder) && candidate.pattern.test(path));
  return rule === undefined ? null : !rule.isNegated;
}

/** The last line comes first. */
function parseRules(text: string): readonly Rule[] {
  const rules: Rule[] = [];
  for (const raw of text.replace(/^\xef\xbb\xbf/, '').split('\n')) {
    const line = raw.replace(/\r$/, '').replace(/\\.| +$/gs, (found) => (found.startsWith('\\') ? found : ''));
    const glob = line.replace(/^!/, '').replace(/\/$/, '');
    const source = glob === '' || line.startsWith('#') ? null : sourceOf(glob.replace(/^\//, ''));
    if (source === null) continue;
    const pattern = new RegExp(`^${glob.includes('/') ? '' : '(?:.*\\x2f)?'}${source}(?!.)`, 's');
    rules.unshift({ pattern, isNegated: line.startsWith('!'), needsFolder: line.endsWith('/') });
  }
  return rules;
}

/** Null for a malformed pattern, which matches nothing. */
function sourceOf(glob: string): string | null {
  const tokens = [...glob.matchAll(TOKEN)].map((match) => match[0] ?? '');
  let source = '';
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] ?? '';
    const next = tokens[index + 1] ?? '';
    if (token.startsWith('**') && (tokens[index - 1] ?? '/') === '/' && (next === '' || next === '/')) {
      source += next === '' ? '.*' : '(?:.*\\x2f)?';
      index++;
      continue;
    }
    const piece = sourceOfToken(token);
    if (piece === null) return null;
    source += piece;
  }
  return source;
}

function sourceOfToken(token: string): string | null {
  if (token === '\\' || token === '[' || /^\[[!^]?\]$/.test(token)) return null;
  if (token.startsWith('*')) return '[^\\x2f]*';
  if (token === '?') return '[^\\x2f]';
  return token.startsWith('[') ? sourceOfClass(token.slice(1, -1)) : literal(token.slice(-1));
}

function sourceOfClass(body: string): string | null {
  const isNegated = /^[!^]/.test(body);
  let members = '';
  for (const match of body.slice(isNegated ? 1 : 0).matchAll(CLASS_PART)) {
    const part = match[0] ?? '';
    if (part.startsWith('[:')) {
      const named = NAMED_CLASSES.get(part.slice(2, -2));
      if (named === undefined) return null;
      members += named;
    } else {
      const first = part.charAt(part.startsWith('\\') ? 1 : 0);
      const last = part.slice(-1);
      members += last.charCodeAt(0) > first.charCodeAt(0) ? `${literal(first)}-${literal(last)}` : literal(first);
    }
  }
  return `(?!\\x2f)[${isNegated ? '^' : ''}${members}]`;
}

function literal(byte: string): string {
  return `\\x${bin2hex(byte)}`;
}
