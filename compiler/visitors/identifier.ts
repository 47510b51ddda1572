import ts from 'typescript';
import { ambientName, declaredName } from '../analysis/names.ts';
import { isAmbient, isConst, isStandard, withWrappers } from '../analysis/syntax.ts';
import { isLocal, SUPERGLOBALS } from '../analysis/variables.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

export const BUILD_CLASS = 'Vpdb\\BuildConstants';

export function visitIdentifier(c: Context, node: ts.Identifier): Expression {
  if (node.text === 'undefined') return php.NULL;
  const declaration = c.types.declarationOf(node);
  if (!declaration || isStandard(declaration)) return refuse(node, 'unsupportedBuiltin', node.text);
  if (isLocal(declaration)) return php.variable(c.variables.nameOf(declaration as ts.Declaration));
  return globalReference(c, node, declaration);
}

function globalReference(c: Context, node: ts.Identifier, declaration: ts.Declaration): Expression {
  if (ts.isFunctionDeclaration(declaration)) return functionValue(c, node, declaration);
  if (!ts.isVariableDeclaration(declaration)) return refuse(node, 'unsupportedSyntax', 'A class, enum or module as a value');
  if (isAmbient(declaration)) return ambientVariable(c, declaration);
  const owner = php.className(c.names.ofModule(declaration));
  const name = declaredName(declaration);
  if (isModuleState(c, declaration)) return { kind: 'staticProperty', owner, name };
  return php.isConstant(moduleValue(c, declaration)) ? php.classConstant(owner, name) : php.staticCall(owner, accessorName(name));
}

/** The method that computes a constant. The prefix keeps `PATTERN` apart from a function `pattern`: PHP ignores case. */
export function accessorName(constant: string): string {
  return `get_${constant}`;
}

/** Whether a variable at the top of a module ever changes. */
export function isModuleState(c: Context, declaration: ts.VariableDeclaration): boolean {
  return !isConst(declaration) || c.usage.writes(declaration).length > 0;
}

export function moduleValue(c: Context, declaration: ts.VariableDeclaration): Expression {
  const known = c.moduleValues.get(declaration);
  if (known) return known;
  // An initializer that mentions its own constant holds a closure, so it is no PHP constant.
  c.moduleValues.set(declaration, php.THIS);
  const value = declaration.initializer ? c.expression(declaration.initializer) : php.NULL;
  c.moduleValues.set(declaration, value);
  return value;
}

function ambientVariable(c: Context, declaration: ts.VariableDeclaration): Expression {
  const name = ambientName(declaration);
  if (SUPERGLOBALS.has(name)) return php.variable(name);
  if (/^__[A-Z]+__$/.test(name)) return php.literal(name);
  if (!isConst(declaration)) return php.orNull(php.index(php.variable('GLOBALS'), php.string(name)));
  if (!Object.hasOwn(c.buildConstants, name)) return php.globalName(name);
  c.usedConstants.add(name);
  return php.classConstant(php.className(BUILD_CLASS), name);
}

function functionValue(c: Context, node: ts.Identifier, declaration: ts.FunctionDeclaration): Expression {
  const call = withWrappers(node).parent;
  const callee = ts.isCallExpression(call) ? c.types.declarationOf(call.expression) : undefined;
  // WordPress finds a hook's callback again by its name, and would not recognise a second closure.
  const byName =
    callee && isAmbient(callee) && (!isStandard(callee) || /^(map|filter|sort|toSorted)$/.test(declaredName(callee)));
  const name = isAmbient(declaration)
    ? php.string(ambientName(declaration))
    : php.list(php.classConstant(php.className(c.names.ofModule(declaration)), 'class'), php.string(declaredName(declaration)));
  if (byName) return name;
  if (!isAmbient(declaration)) return php.staticCall(php.className('Closure'), 'fromCallable', name);
  // PHP's own functions refuse the extra arguments that JavaScript ignores.
  const declared = declaration.parameters.some(({ dotDotDotToken }) => dotDotDotToken)
    ? php.NULL
    : php.literal(declaration.parameters.length);
  const args = php.spread(php.call('array_slice', php.variable('arguments'), php.literal(0), declared));
  return { kind: 'arrow', parameters: [{ name: 'arguments', variadic: true }], result: php.call(ambientName(declaration), args) };
}

/** The class that an expression names, if it names one. */
export function classNamedBy(c: Context, node: ts.Expression): Expression | undefined {
  const declaration = ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword ? c.types.declarationOf(node) : undefined;
  if (!declaration || !ts.isClassDeclaration(declaration)) return undefined;
  if (ts.isIdentifier(node)) return php.className(c.names.ofClass(declaration));
  return c.types.of(node).getProperty('prototype') ? php.className(c.names.ofClass(declaration)) : undefined;
}
