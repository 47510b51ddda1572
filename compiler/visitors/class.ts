import ts from 'typescript';
import { fixedName } from '../analysis/names.ts';
import { commentsOf, hasModifier, isAmbient } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { ClassDeclaration, Member, Parameter } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { isMethod, memberName } from './access.ts';
import { initialValue, parameterProperties, parentOf, visitConstructor } from './constructor.ts';
import { visitCallable } from './function.ts';
import { typeDeclaration } from './type-declaration.ts';

function modifiersOf(node: ts.Declaration): string[] {
  const visibility = hasModifier(node, ts.ModifierFlags.Private)
    ? 'private'
    : hasModifier(node, ts.ModifierFlags.Protected)
      ? 'protected'
      : 'public';
  const isAbstract = ts.isMethodDeclaration(node) && hasModifier(node, ts.ModifierFlags.Abstract);
  return [...(isAbstract ? ['abstract'] : []), visibility, ...(hasModifier(node, ts.ModifierFlags.Static) ? ['static'] : [])];
}

function overridden(c: Context, owner: ts.ClassDeclaration, member: ts.NamedDeclaration): ts.Declaration | undefined {
  const [base] = c.types.of(owner).getBaseTypes() ?? [];
  return base?.getProperty(member.name?.getText() ?? '')?.valueDeclaration;
}

/** PHP's rules for overriding are stricter than TypeScript's, so a member that may take part in it declares no types. */
function isTyped(c: Context, owner: ts.ClassDeclaration, member: ts.NamedDeclaration): boolean {
  if (hasModifier(member, ts.ModifierFlags.Private)) return true;
  return !overridden(c, owner, member) && !c.types.isInherited(c.types.of(owner)) && !member.name?.getText().startsWith('__');
}

function visitField(c: Context, owner: ts.ClassDeclaration, node: ts.PropertyDeclaration | ts.ParameterDeclaration): Member {
  const initial = ts.isPropertyDeclaration(node) ? initialValue(c, node) : undefined;
  const constant = initial && php.isConstant(initial) ? initial : undefined;
  if (initial && !constant && hasModifier(node, ts.ModifierFlags.Static)) refuse(node, 'staticInitializer');
  const type = isTyped(c, owner, node) ? typeDeclaration(c, c.types.of(node), 'property') : undefined;
  const value = constant ?? (type?.nullable ? php.NULL : undefined);
  return { kind: 'property', name: memberName(c, node), comments: commentsOf(node), modifiers: modifiersOf(node), type, value };
}

/** In PHP, a method must accept every call that the one it overrides accepts. */
function acceptingAll(own: Parameter[], inherited: readonly ts.ParameterDeclaration[]): Parameter[] {
  if (own.some(({ variadic }) => variadic)) return own;
  const missing = inherited
    .slice(own.length)
    .map((parameter, position): Parameter =>
      parameter.dotDotDotToken ? { name: '_others', variadic: true } : { name: `_unused${position + 1}`, initial: php.NULL },
    );
  const isOptional = (position: number): boolean =>
    Boolean(inherited[position]?.questionToken ?? inherited[position]?.initializer);
  return [
    ...own.map((parameter, position) =>
      isOptional(position) ? { ...parameter, initial: parameter.initial ?? php.NULL } : parameter,
    ),
    ...missing,
  ];
}

function visitMethod(c: Context, owner: ts.ClassDeclaration, node: ts.MethodDeclaration): Member {
  if (ts.isComputedPropertyName(node.name)) refuse(node, 'unsupportedSyntax', 'A computed method name');
  const callable = visitCallable(c, node, isTyped(c, owner, node));
  let { parameters } = callable;
  for (
    let base = overridden(c, owner, node);
    isMethod(base);
    base = ts.isClassDeclaration(base.parent) ? overridden(c, base.parent, base) : undefined
  ) {
    parameters = acceptingAll(parameters, base.parameters);
  }
  return {
    kind: 'method',
    name: memberName(c, node),
    comments: commentsOf(node),
    modifiers: modifiersOf(node),
    ...callable,
    parameters,
  };
}

function visitMember(c: Context, owner: ts.ClassDeclaration, node: ts.ClassElement): Member[] {
  if (ts.isAccessor(node)) return refuse(node, 'accessor');
  if (ts.isPropertyDeclaration(node))
    return isAmbient(node) || hasModifier(node, ts.ModifierFlags.Abstract) ? [] : [visitField(c, owner, node)];
  if (ts.isMethodDeclaration(node))
    return node.body || hasModifier(node, ts.ModifierFlags.Abstract) ? [visitMethod(c, owner, node)] : [];
  return ts.isConstructorDeclaration(node) || ts.isSemicolonClassElement(node)
    ? []
    : refuse(node, 'unsupportedSyntax', ts.SyntaxKind[node.kind]);
}

export function checkDistinctNames(c: Context, node: ts.Node, members: Member[]): void {
  const names = members.filter(({ kind }) => kind === 'method').map(({ name }) => name.toLowerCase());
  const repeated = names.find((name, position) => names.indexOf(name) !== position);
  if (repeated) c.report(node, 'nameClash', repeated);
}

export function visitClass(c: Context, node: ts.ClassDeclaration): ClassDeclaration {
  const written = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const callable = visitConstructor(c, node, written);
  const others = node.members.flatMap((member) => c.recovering(() => visitMember(c, node, member), []));
  const members = [
    ...others.filter(({ kind }) => kind === 'property'),
    ...parameterProperties(node).map((field) => visitField(c, node, field)),
  ];
  // Always public: PHP does not let a class hide the constructor of its parent.
  if (callable)
    members.push({
      kind: 'method',
      name: '__construct',
      comments: written ? commentsOf(written) : [],
      modifiers: ['public'],
      ...callable,
    });
  members.push(...others.filter(({ kind }) => kind === 'method'));
  checkDistinctNames(c, node, members);
  const parent = parentOf(c, node);
  const isOpen = c.types.isInherited(c.types.of(node)) || fixedName(node) !== undefined;
  const modifier = hasModifier(node, ts.ModifierFlags.Abstract) ? 'abstract' : isOpen ? null : 'final';
  return {
    name: c.names.ofClass(node),
    comments: commentsOf(node),
    modifier,
    parent: parent ? c.names.ofClass(parent) : null,
    members,
  };
}
