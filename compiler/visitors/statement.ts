import ts from 'typescript';
import { commentsOf, enclosingLoops, walk } from '../analysis/syntax.ts';
import { isLocal, scopeOf } from '../analysis/variables.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { variableFor, visitDeclarations } from './binding.ts';
import { returnsNothing, visitClosure } from './function.ts';
import { visitFor, visitForOf, visitJump } from './loop.ts';
import { visitSwitch } from './switch.ts';

export function visitStatement(c: Context, node: ts.Statement): Statement[] {
  const comments = commentsOf(node).map((text): Statement => ({ kind: 'comment', text }));
  return [...comments, ...translate(c, node)];
}

function translate(c: Context, node: ts.Statement): Statement[] {
  if (ts.isExpressionStatement(node)) return c.effect(node.expression);
  if (ts.isVariableStatement(node)) return visitDeclarations(c, node.declarationList);
  if (ts.isBlock(node)) return visitBlock(c, node);
  if (ts.isReturnStatement(node)) return visitReturn(c, node);
  if (ts.isIfStatement(node)) {
    const [test, then] = [c.condition(node.expression), c.statement(node.thenStatement)];
    return [{ kind: 'if', test, then, otherwise: node.elseStatement ? c.statement(node.elseStatement) : [] }];
  }
  if (ts.isWhileStatement(node) || ts.isDoStatement(node)) {
    return [
      { kind: ts.isDoStatement(node) ? 'do' : 'while', test: c.condition(node.expression), body: c.statement(node.statement) },
    ];
  }
  if (ts.isForStatement(node)) return visitFor(c, node);
  if (ts.isForOfStatement(node)) return visitForOf(c, node);
  if (ts.isBreakOrContinueStatement(node)) return [visitJump(node)];
  if (ts.isLabeledStatement(node) && ts.isIterationStatement(node.statement, false)) return c.statement(node.statement);
  if (ts.isSwitchStatement(node)) return visitSwitch(c, node);
  if (ts.isThrowStatement(node)) {
    if (!c.types.isOnly(node.expression, 'object', 'unknown'))
      refuse(node, 'unsupportedSyntax', 'Throwing anything but an Error');
    return [{ kind: 'command', keyword: 'throw', value: c.expression(node.expression) }];
  }
  if (ts.isTryStatement(node)) return [visitTry(c, node)];
  if (ts.isFunctionDeclaration(node) && node.name) return [php.run(php.assign(variableFor(c, node.name), visitClosure(c, node)))];
  if (ts.isEmptyStatement(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node)) return [];
  return refuse(node, 'unsupportedSyntax', ts.SyntaxKind[node.kind]);
}

function visitBlock(c: Context, node: ts.Block): Statement[] {
  const ordered = [
    ...node.statements.filter(ts.isFunctionDeclaration),
    ...node.statements.filter((inner) => !ts.isFunctionDeclaration(inner)),
  ];
  return [...detachShared(c, node), ...ordered.flatMap((inner) => c.statement(inner))];
}

/** Each turn of a loop has variables of its own, so the closures of earlier turns must let go of these. */
function detachShared(c: Context, block: ts.Block): Statement[] {
  const statements: Statement[] = [];
  if (enclosingLoops(block).length === 0) return statements;
  walk(block, (node) => {
    if (!ts.isIdentifier(node)) return;
    const declaration = node.parent as ts.Declaration;
    if (
      isLocal(declaration) &&
      ts.getNameOfDeclaration(declaration) === node &&
      scopeOf(declaration) === block &&
      c.variables.isShared(declaration)
    ) {
      statements.push(php.unset(variableFor(c, node)));
    }
  });
  return statements;
}

function visitReturn(c: Context, node: ts.ReturnStatement): Statement[] {
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  const isBare = !owner || ts.isConstructorDeclaration(owner) || returnsNothing(c, owner);
  if (isBare) return [...(node.expression ? c.effect(node.expression) : []), php.returns(null)];
  return [php.returns(node.expression ? c.expression(node.expression) : php.NULL)];
}

function visitTry(c: Context, { tryBlock, catchClause, finallyBlock }: ts.TryStatement): Statement {
  const name = catchClause?.variableDeclaration?.name;
  const handler = catchClause && {
    variable: name && ts.isIdentifier(name) ? variableFor(c, name) : c.temporary(catchClause, 'ignored'),
    body: c.statement(catchClause.block),
  };
  return {
    kind: 'try',
    body: c.statement(tryBlock),
    handler: handler ?? null,
    cleanup: finallyBlock ? c.statement(finallyBlock) : null,
  };
}
