import ts from 'typescript';
import { isStandard } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression, Statement } from '../php/ast.ts';
import { arrayEffects, arrayMethods } from './array.ts';
import { globalFunctions } from './globals.ts';
import { type Builtins, type Effects, Invocation } from './invocation.ts';
import { mapEffects, mapMethods } from './map.ts';
import { numberFunctions, numberMethods } from './number.ts';
import { regExpMethods } from './regexp.ts';
import { setEffects, setMethods } from './set.ts';
import { stringMethods } from './string.ts';

function lookUp<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

function isGlobal({ c, receiver }: Invocation): boolean {
  return ts.isIdentifier(receiver) && isStandard(c.types.declarationOf(receiver));
}

export function standardCall(c: Context, node: ts.CallExpression): Expression {
  const call = new Invocation(c, node);
  if (isGlobal(call)) {
    const name = node.expression.getText();
    const compile = lookUp(globalFunctions, name) ?? lookUp(numberFunctions, name);
    return compile ? compile(call) : refuse(node, 'unsupportedBuiltin', `${name}()`);
  }
  const methods: Record<string, Builtins> = {
    string: stringMethods,
    list: arrayMethods,
    match: arrayMethods,
    map: mapMethods,
    set: setMethods,
    number: numberMethods,
    regexp: regExpMethods,
  };
  const compile = lookUp(methods[c.types.kind(call.receiver)], call.name);
  return compile ? compile(call) : refuse(node, 'unsupportedBuiltin', `${call.name}() of ${c.types.describe(call.receiver)}`);
}

export function standardEffect(c: Context, node: ts.CallExpression): Statement[] | undefined {
  const call = new Invocation(c, node);
  const effects: Record<string, Effects> = { list: arrayEffects, map: mapEffects, set: setEffects };
  return isGlobal(call) ? undefined : lookUp(effects[c.types.kind(call.receiver)], call.name)?.(call);
}
