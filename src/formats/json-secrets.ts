import { type JsonNode, readJson } from './json-reader';
import { decodeJsonText } from './json-text';
import type { PathMatcher } from './path-matcher';
import { OMITTED_MARKER } from './portable-text';
import { enterPortable, isSecret, mayHideSecret } from './secret-paths';

/** Cuts the secret members out of JSON and leaves every other byte. Null if the text is not JSON. */
export function jsonWithoutSecrets(json: string, matcher: PathMatcher): string | null {
  const root = readJson(json);
  return root === null ? null : json.slice(0, root.start) + without(json, root, matcher) + json.slice(root.end);
}

/** Puts the secret members of `local` into `incoming`, each after the member that it followed. */
export function jsonWithSecrets(incoming: string, local: string, matcher: PathMatcher): string {
  const root = readJson(incoming);
  const localRoot = readJson(local);
  if (root === null || localRoot === null) return incoming;
  const restored = new JsonRestorer(incoming, local).value(root, localRoot, matcher);
  return incoming.slice(0, root.start) + restored + incoming.slice(root.end);
}

function without(json: string, node: JsonNode, matcher: PathMatcher): string {
  if (node.kind === 'string' && mayHideSecret(decodeJsonText(node.spelling(json)), matcher)) return `"${OMITTED_MARKER}"`;
  const first = node.children[0];
  if (first === undefined || matcher.isIdle()) return json.slice(node.start, node.end);
  let members = '';
  let at = first.memberStart;
  for (const child of node.children) {
    const inner = enterPortable(matcher, child.key);
    const separator = members === '' ? '' : json.slice(at, child.memberStart);
    if (!isSecret(inner)) members += separator + json.slice(child.memberStart, child.start) + without(json, child, inner);
    // An item keeps its place, or the next one would move into the secret's path.
    else if (node.kind === 'array') members += `${separator}null`;
    at = child.end;
  }
  return json.slice(node.start, first.memberStart) + members + json.slice(at, node.end);
}

class JsonRestorer {
  constructor(private readonly incoming: string, private readonly local: string) {}

  value(node: JsonNode, local: JsonNode, matcher: PathMatcher): string {
    const omitted = node.kind === 'string' && node.spelling(this.incoming) === OMITTED_MARKER;
    if (omitted || isSecret(matcher)) return this.local.slice(local.start, local.end);
    const mayLackSecrets = !matcher.isIdle() && node.kind === local.kind && local.children.length > 0;
    return mayLackSecrets ? this.container(node, local, matcher) : this.incoming.slice(node.start, node.end);
  }

  private container(node: JsonNode, local: JsonNode, matcher: PathMatcher): string {
    const locals = new Map<string, JsonNode>();
    for (const child of local.children) locals.set(child.key, child);
    const missing = this.missingMembers(node, local, matcher);
    const opening = node.children[0]?.memberStart ?? node.start + 1 + this.sharedIndent(node, local);
    let members = missing.get('') ?? '';
    let at = opening;
    for (const child of node.children) {
      const localChild = locals.get(child.key);
      const inner = enterPortable(matcher, child.key);
      members += at === opening && members !== '' ? this.separatorIn(local) : this.incoming.slice(at, child.memberStart);
      members += this.incoming.slice(child.memberStart, child.start);
      members += localChild === undefined ? this.incoming.slice(child.start, child.end) : this.value(child, localChild, inner);
      members += missing.get(`:${child.key}`) ?? '';
      at = child.end;
    }
    return this.incoming.slice(node.start, opening) + members + this.incoming.slice(at, node.end);
  }

  /** The text of the secrets that `node` lacks, by `:key` of the member before them, or by '' at the start. */
  private missingMembers(node: JsonNode, local: JsonNode, matcher: PathMatcher): ReadonlyMap<string, string> {
    const missing = new Map<string, string>();
    if (node.kind === 'array') return missing;
    const present = new Set(node.children.map((child) => child.key));
    let anchor = '';
    let at = local.start;
    for (const child of local.children) {
      if (present.has(child.key)) {
        anchor = `:${child.key}`;
      } else if (isSecret(enterPortable(matcher, child.key))) {
        const earlier = missing.get(anchor) ?? '';
        missing.set(anchor, earlier + this.local.slice(anchor === '' && earlier === '' ? child.memberStart : at, child.end));
      }
      at = child.end;
    }
    return missing;
  }

  /** An object that lost all of its members still has the space that stood before the first. */
  private sharedIndent(node: JsonNode, local: JsonNode): number {
    return Math.min(node.end - node.start - 2, strspn(this.local, ' \t\r\n', local.start + 1));
  }

  private separatorIn(local: JsonNode): string {
    const first = local.children[0];
    const second = local.children[1];
    return first === undefined || second === undefined ? ',' : this.local.slice(first.end, second.memberStart);
  }
}
