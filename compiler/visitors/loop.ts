import ts from 'typescript';
import { checkUnchangedInLoop } from '../analysis/ownership.ts';
import { unwrap } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { bind, variableFor, visitDeclarations } from './binding.ts';
import { listOrGenerator } from './iteration.ts';

export function visitFor(c: Context, node: ts.ForStatement): Statement[] {
  const { initializer, condition, incrementor } = node;
  const clause = (statements: Statement[]): Expression[] =>
    statements.map((statement) =>
      statement.kind === 'expression'
        ? statement.value
        : refuse(node, 'unsupportedSyntax', 'A statement in the head of a for loop'),
    );
  const start =
    initializer && (ts.isVariableDeclarationList(initializer) ? visitDeclarations(c, initializer) : c.effect(initializer));
  const test = condition ? c.condition(condition) : null;
  return [
    {
      kind: 'for',
      start: clause(start ?? []),
      test,
      step: clause(incrementor ? c.effect(incrementor) : []),
      body: c.statement(node.statement),
    },
  ];
}

/** A collection, and which of its keys and values a loop wants. */
function viewOf(c: Context, source: ts.Expression): { collection: ts.Expression; view: string } {
  const call = unwrap(source);
  if (
    ts.isCallExpression(call) &&
    ts.isPropertyAccessExpression(call.expression) &&
    /^(keys|values|entries)$/.test(call.expression.name.text)
  ) {
    const { expression: collection, name } = call.expression;
    if (c.types.isOnly(collection, 'list') || c.types.isOnly(collection, 'map')) return { collection, view: name.text };
  }
  if (c.types.isOnly(source, 'map')) return { collection: source, view: 'entries' };
  return { collection: source, view: c.types.isOnly(source, 'set') ? 'keys' : 'items' };
}

/** The two names of `[key, value]`, either of which may be left out. */
function pairOf(name: ts.BindingName): (ts.BindingName | undefined)[] | undefined {
  if (
    !ts.isArrayBindingPattern(name) ||
    name.elements.some((item) => ts.isBindingElement(item) && (item.dotDotDotToken ?? item.initializer))
  )
    return undefined;
  return name.elements.map((item) => (ts.isBindingElement(item) ? item.name : undefined));
}

export function visitForOf(c: Context, node: ts.ForOfStatement): Statement[] {
  const name = ts.isVariableDeclarationList(node.initializer) ? node.initializer.declarations[0]?.name : undefined;
  if (!name || node.awaitModifier) return refuse(node, 'unsupportedSyntax', 'A for-of loop that declares no variable');
  const { collection, view } = viewOf(c, node.expression);
  checkUnchangedInLoop(c, collection, node);
  const direct = view === 'entries' ? pairOf(name) : { keys: [name], values: [undefined, name] }[view];
  const [keyName, valueName] = direct ?? [undefined, name];
  const prologue: Statement[] = [];
  const receive = (target: ts.BindingName | undefined): Expression => {
    if (target && ts.isIdentifier(target)) return variableFor(c, target);
    const item = c.temporary(name, target ? 'item' : 'unused');
    if (target) prologue.push(...bind(c, target, item));
    return item;
  };
  const key = keyName ? receive(keyName) : null;
  if (key && !c.types.isOnly(collection, 'list') && c.types.hasStringKeys(collection))
    prologue.push(php.run(php.assign(key, php.cast('string', key))));
  const source = direct ? c.expression(collection) : listOrGenerator(c, node.expression);
  const value = receive(valueName);
  return [{ kind: 'foreach', source, key, value, body: [...prologue, ...c.statement(node.statement)] }];
}

/** PHP counts the loops and switches to leave, where JavaScript names a label. */
export function visitJump(node: ts.BreakOrContinueStatement): Statement {
  const keyword = ts.isBreakStatement(node) ? 'break' : 'continue';
  let depth = 0;
  ts.findAncestor(node, (ancestor) => {
    const isLoop = ts.isIterationStatement(ancestor, false);
    if (!isLoop && !ts.isSwitchStatement(ancestor)) return false;
    depth++;
    if (node.label) return ts.isLabeledStatement(ancestor.parent) && ancestor.parent.label.text === node.label.text;
    return isLoop || keyword === 'break';
  });
  return { kind: 'command', keyword, value: depth > 1 ? php.literal(depth) : null };
}
