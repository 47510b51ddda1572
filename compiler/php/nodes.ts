import type { ArrayItem, Expression, Statement } from './ast.ts';

export const RUNTIME_CLASS = 'Vpdb\\Runtime';

export const literal = (value: string | number | boolean | null): Expression => ({ kind: 'literal', code: String(value) });
export const NULL = literal(null);
export const TRUE = literal(true);
export const FALSE = literal(false);
export const string = (bytes: string): Expression => ({ kind: 'string', bytes });
export const variable = (name: string): Expression => ({ kind: 'variable', name });
export const THIS = variable('this');
export const className = (name: string): Expression => ({ kind: 'className', name });
export const globalName = (name: string): Expression => ({ kind: 'globalName', name });
export const list = (...values: Expression[]): Expression => ({ kind: 'array', items: values.map((value) => ({ value })) });
export const spread = (value: Expression): Expression => ({ kind: 'spread', value });
export const index = (target: Expression, key: Expression | null): Expression => ({ kind: 'index', target, key });
export const property = (target: Expression, name: string | Expression): Expression => ({ kind: 'property', target, name });
export const classConstant = (owner: Expression, name: string): Expression => ({ kind: 'classConstant', owner, name });
export const invoke = (callee: Expression, ...args: Expression[]): Expression => ({ kind: 'call', callee, args });
export const call = (name: string, ...args: Expression[]): Expression => invoke(globalName(name), ...args);
export const prefix = (operator: string, operand: Expression): Expression => ({ kind: 'prefix', operator, operand });
export const cast = (type: string, operand: Expression): Expression => prefix(`(${type}) `, operand);
export const isset = (target: Expression): Expression => invoke(literal('isset'), target);
export const unset = (target: Expression): Statement => run(invoke(literal('unset'), target));
export const run = (value: Expression): Statement => ({ kind: 'expression', value });
export const returns = (value: Expression | null): Statement => ({ kind: 'command', keyword: 'return', value });

export function methodCall(target: Expression, name: string, ...args: Expression[]): Expression {
  return { kind: 'methodCall', target, name, args };
}

export function staticCall(owner: Expression, name: string, ...args: Expression[]): Expression {
  return { kind: 'staticCall', owner, name, args };
}

/** A call to one of the helpers in runtime.php. */
export function runtime(name: string, ...args: Expression[]): Expression {
  return staticCall(className(RUNTIME_CLASS), name, ...args);
}

export function binary(left: Expression, operator: string, right: Expression): Expression {
  return { kind: 'binary', operator, left, right };
}

export function assign(target: Expression, value: Expression): Expression {
  return binary(target, '=', value);
}

export function ternary(test: Expression, then: Expression, otherwise: Expression): Expression {
  return { kind: 'ternary', test, then, otherwise };
}

/** Adds an item to the array literal that ends `parts`, or else starts one. */
export function appendItem(parts: Expression[], item: ArrayItem): void {
  const last = parts.at(-1);
  if (last?.kind === 'array') parts[parts.length - 1] = { kind: 'array', items: [...last.items, item] };
  else parts.push({ kind: 'array', items: [item] });
}

export function not(operand: Expression): Expression {
  if (operand.kind === 'binary' && operand.operator === '===') return { ...operand, operator: '!==' };
  if (operand.kind === 'binary' && operand.operator === '!==') return { ...operand, operator: '===' };
  return prefix('!', operand);
}

export function isNull(value: Expression): boolean {
  return value.kind === 'literal' && value.code === 'null';
}

/** `value` without a trailing `?? null`. */
export function withoutNullFallback(value: Expression): Expression {
  return value.kind === 'binary' && value.operator === '??' && isNull(value.right) ? value.left : value;
}

export function coalesce(value: Expression, fallback: Expression): Expression {
  const left = withoutNullFallback(value);
  if (left.kind === 'binary' && left.operator === '??') return binary(left.left, '??', coalesce(left.right, fallback));
  return binary(left, '??', fallback);
}

export function orNull(value: Expression): Expression {
  return coalesce(value, NULL);
}

export function integerOf(value: Expression | undefined): number | undefined {
  return value?.kind === 'literal' && /^-?\d+$/.test(value.code) ? Number(value.code) : undefined;
}

/** Whether PHP accepts it as the value of a constant, a property or a parameter. */
export function isConstant(value: Expression): boolean {
  switch (value.kind) {
    case 'literal':
    case 'string':
    case 'globalName':
    case 'classConstant':
      return true;
    case 'array':
      return value.items.every((item) => isConstant(item.value) && (item.key === undefined || isConstant(item.key)));
    case 'prefix':
      return ['-', '!', '~'].includes(value.operator) && isConstant(value.operand);
    case 'binary':
      return value.operator !== 'instanceof' && isConstant(value.left) && isConstant(value.right);
    case 'ternary':
      return [value.test, value.then, value.otherwise].every(isConstant);
    default:
      return false;
  }
}

/** Whether it is cheap and harmless to evaluate twice. */
export function isRepeatable(value: Expression): boolean {
  switch (value.kind) {
    case 'literal':
    case 'string':
    case 'variable':
    case 'globalName':
    case 'classConstant':
    case 'staticProperty':
      return true;
    case 'property':
      return typeof value.name === 'string' && isRepeatable(value.target);
    case 'index':
      return value.key !== null && isRepeatable(value.target) && isRepeatable(value.key);
    case 'binary':
      return ['+', '-'].includes(value.operator) && isRepeatable(value.left) && integerOf(value.right) !== undefined;
    default:
      return false;
  }
}
