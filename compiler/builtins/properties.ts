import ts from 'typescript';
import { isStandard } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

const CONSTANTS = new Map([
  ['Number.MAX_SAFE_INTEGER', Number.MAX_SAFE_INTEGER],
  ['Number.MIN_SAFE_INTEGER', Number.MIN_SAFE_INTEGER],
]);

/** A property that JavaScript's own library declares. */
export function standardProperty(c: Context, node: ts.PropertyAccessExpression): Expression | undefined {
  const {
    expression: holder,
    name: { text: name },
  } = node;
  const constant = CONSTANTS.get(node.getText());
  if (constant !== undefined) return php.literal(constant);
  if (name === 'name' && ts.isPropertyAccessExpression(holder) && holder.name.text === 'constructor') {
    return php.call('get_class', c.expression(holder.expression));
  }
  const kind = c.types.kind(holder);
  if (kind === 'record' || (kind === 'object' && !isStandard(c.types.declarationOf(node.name)))) return undefined;
  const value = c.expression(holder);
  switch (`${kind}.${name}`) {
    case 'string.length':
      return php.call('strlen', value);
    case 'list.length':
    case 'map.size':
    case 'set.size':
      return php.call('count', value);
    case 'match.length':
      return php.call('count', php.runtime('captures', value));
    case 'match.index':
      return php.orNull(php.index(value, php.string('@index')));
    case 'match.groups':
      return value;
    case 'object.message':
      return php.methodCall(value, 'getMessage');
    case 'object.stack':
      return php.cast('string', value);
    case 'object.cause':
      return php.methodCall(value, 'getPrevious');
    default:
      return refuse(node, 'unsupportedBuiltin', `.${name} of ${c.types.describe(holder)}`);
  }
}
