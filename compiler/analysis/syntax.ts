import ts from 'typescript';

type Wrapper = ts.ParenthesizedExpression | ts.AsExpression | ts.SatisfiesExpression | ts.NonNullExpression | ts.TypeAssertion;

/** Parentheses and type assertions, which leave no trace in PHP. */
export function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

export function withWrappers(node: ts.Node): ts.Node {
  return isWrapper(node.parent) ? withWrappers(node.parent) : node;
}

export function walk(node: ts.Node, visit: (node: ts.Node) => void): void {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

export function hasModifier(node: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

export function isAmbient(node: ts.Node): boolean {
  if (node.getSourceFile().isDeclarationFile) return true;
  return ts.findAncestor(node, (ancestor) => hasModifier(ancestor as ts.Declaration, ts.ModifierFlags.Ambient)) !== undefined;
}

/** Declared by JavaScript's own library. */
export function isStandard(node: ts.Node | undefined): boolean {
  return node !== undefined && /\/typescript\/lib\/lib\.[^/]*d\.ts$/.test(node.getSourceFile().fileName);
}

export function isModuleLevel(node: ts.Node): boolean {
  if (ts.isVariableDeclaration(node))
    return ts.isVariableStatement(node.parent.parent) && ts.isSourceFile(node.parent.parent.parent);
  return ts.isSourceFile(node.parent);
}

export function isConst(node: ts.Node): boolean {
  return (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
}

export function enclosingFunction(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

/** The loops around a node within its function, innermost first. */
export function enclosingLoops(node: ts.Node): ts.IterationStatement[] {
  const parent = node.parent;
  if (ts.isSourceFile(parent) || ts.isFunctionLike(parent)) return [];
  return ts.isIterationStatement(parent, false) ? [parent, ...enclosingLoops(parent)] : enclosingLoops(parent);
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression & { operatorToken: ts.AssignmentOperatorToken } {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
    node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
  );
}

export function isStep(node: ts.Node): node is ts.Node & { operator: ts.SyntaxKind; operand: ts.Expression } {
  return (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken)
  );
}

export function isAssignmentTarget(node: ts.Node): boolean {
  const outer = withWrappers(node);
  const parent = outer.parent;
  if (ts.isArrayLiteralExpression(parent)) return isAssignmentTarget(parent);
  return isStep(parent) || (isAssignment(parent) && parent.left === outer);
}

export function operatorOf(node: ts.BinaryExpression): string {
  return ts.tokenToString(node.operatorToken.kind) ?? '';
}

/** The comments before a node, safe to print in PHP. */
export function commentsOf(node: ts.Node): string[] {
  const text = node.getSourceFile().text;
  return (ts.getLeadingCommentRanges(text, node.pos) ?? [])
    .map(({ pos, end }) =>
      text
        .slice(pos, end)
        .replace(/\r?\n\s*/g, '\n ')
        .replaceAll('?>', '? >'),
    )
    .filter((comment) => !/^\W*(eslint-|@ts-)/.test(comment));
}
