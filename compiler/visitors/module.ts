import ts from 'typescript';
import { declaredName, fixedName } from '../analysis/names.ts';
import { commentsOf, isAmbient } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { ClassDeclaration, Member, PublicFunction, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { checkDistinctNames, visitClass } from './class.ts';
import { visitCallable } from './function.ts';
import { accessorName, isModuleState, moduleValue } from './identifier.ts';

export interface Module {
  classes: ClassDeclaration[];
  functions: PublicFunction[];
}

const STATIC = ['public', 'static'];

function visitVariable(c: Context, node: ts.VariableDeclaration, comments: string[]): Member {
  if (!ts.isIdentifier(node.name)) refuse(node, 'unsupportedSyntax', 'Destructuring at the top of a module');
  if (!(node.parent.flags & ts.NodeFlags.BlockScoped)) refuse(node, 'varDeclaration');
  const name = declaredName(node);
  const value = moduleValue(c, node);
  if (isModuleState(c, node)) {
    if (!php.isConstant(value)) refuse(node, 'staticInitializer');
    return { kind: 'property', name, comments, modifiers: STATIC, type: undefined, value };
  }
  if (php.isConstant(value)) return { kind: 'constant', name, comments, modifiers: ['public'], value };
  // Any other constant is computed when it is first read.
  const cache = c.temporary(node, 'constant');
  const body: Statement[] = [{ kind: 'command', keyword: 'static', value: cache }, php.returns(php.binary(cache, '??=', value))];
  return { kind: 'method', name: accessorName(name), comments, modifiers: STATIC, parameters: [], returns: undefined, body };
}

function visitMembers(c: Context, node: ts.Statement): Member[] {
  if (ts.isFunctionDeclaration(node)) {
    if (!node.body) return [];
    // Plugins call a function with a fixed name, and pass what they like.
    const callable = visitCallable(c, node, fixedName(node) === undefined);
    return [{ kind: 'method', name: declaredName(node), comments: commentsOf(node), modifiers: STATIC, ...callable }];
  }
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.map((variable) => visitVariable(c, variable, commentsOf(node)));
  if (ts.isImportDeclaration(node) && node.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword) {
    const bindings = node.importClause?.namedBindings;
    if (!node.moduleSpecifier.getText().startsWith('.', 1) || (bindings && ts.isNamespaceImport(bindings)))
      refuse(node, 'foreignImport');
  }
  const isErased =
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isEmptyStatement(node);
  return isErased ? [] : refuse(node, 'topLevelStatement');
}

export function visitModule(c: Context, file: ts.SourceFile): Module {
  const statements = file.statements.filter((node) => !isAmbient(node));
  const owner = c.names.ofModule(file);
  const members = statements
    .filter((node) => !ts.isClassDeclaration(node))
    .flatMap((node) => c.recovering(() => visitMembers(c, node), []));
  checkDistinctNames(c, statements);
  const classes = statements.filter(ts.isClassDeclaration).flatMap((node) => c.recovering(() => [visitClass(c, node)], []));
  if (members.length > 0) classes.unshift({ name: owner, comments: [], modifier: 'final', parent: null, members });
  const functions = statements.filter(ts.isFunctionDeclaration).flatMap((node) => {
    const name = fixedName(node);
    return name ? [{ name, target: { owner, name: declaredName(node) } }] : [];
  });
  return { classes, functions };
}
