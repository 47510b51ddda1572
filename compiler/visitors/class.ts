import ts from 'typescript';
import { declaredName, fixedName } from '../analysis/names.ts';
import { commentsOf, hasModifier, isAmbient } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Callable, ClassDeclaration, Member, Parameter } from '../php/ast.ts';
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
  const [instance] = c.types.of(owner).getBaseTypes() ?? [];
  const parent = instance?.getSymbol();
  const base = parent && hasModifier(member, ts.ModifierFlags.Static) ? c.checker.getTypeOfSymbol(parent) : instance;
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
function acceptingAll(own: Callable, inherited: readonly ts.ParameterDeclaration[]): Callable {
  const rest = own.parameters.find(({ variadic }) => variadic);
  const named = own.parameters
    .filter((parameter) => parameter !== rest)
    .map((parameter, position) => {
      const isOptional = inherited[position]?.questionToken ?? inherited[position]?.initializer;
      return isOptional ? { ...parameter, initial: parameter.initial ?? php.NULL } : parameter;
    });
  const missing = inherited
    .slice(named.length)
    .filter(({ dotDotDotToken }) => !dotDotDotToken)
    .map((_, position): Parameter => ({ name: `_inherited${named.length + position + 1}`, initial: php.NULL }));
  const last = rest ?? (inherited.some(({ dotDotDotToken }) => dotDotDotToken) ? { name: '_others', variadic: true } : undefined);
  const parameters = [...named, ...missing, ...(last ? [last] : [])];
  if (!rest || missing.length === 0 || !own.body) return { ...own, parameters };
  // Before PHP 8, a rest parameter cannot stand in for named ones.
  const given = php.call('array_slice', php.call('func_get_args'), php.literal(named.length));
  return { ...own, parameters, body: [php.run(php.assign(php.variable(rest.name), given)), ...own.body] };
}

function visitMethod(c: Context, owner: ts.ClassDeclaration, node: ts.MethodDeclaration): Member {
  if (ts.isComputedPropertyName(node.name)) refuse(node, 'unsupportedSyntax', 'A computed method name');
  let callable = visitCallable(c, node, isTyped(c, owner, node));
  let base = overridden(c, owner, node);
  while (isMethod(base)) {
    callable = acceptingAll(callable, base.parameters);
    base = ts.isClassDeclaration(base.parent) ? overridden(c, base.parent, base) : undefined;
  }
  return { kind: 'method', name: memberName(c, node), comments: commentsOf(node), modifiers: modifiersOf(node), ...callable };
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

export function checkDistinctNames(c: Context, nodes: readonly ts.Node[]): void {
  const seen = new Map<string, string>();
  for (const node of nodes.filter((one) => ts.isMethodDeclaration(one) || ts.isFunctionDeclaration(one))) {
    const name = declaredName(node);
    // Overloads repeat a name exactly.
    const earlier = seen.get(name.toLowerCase()) ?? name;
    if (earlier !== name) c.report(node, 'nameClash', earlier);
    seen.set(name.toLowerCase(), earlier);
  }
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
  checkDistinctNames(c, node.members);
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
