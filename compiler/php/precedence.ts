import type { Expression } from './ast.ts';

// Loosest first.
const LEVELS = [
  ['keyword'],
  ['=', '+=', '-=', '*=', '%=', '.=', '??=', '**='],
  ['ternary'],
  ['??'],
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['===', '!=='],
  ['<', '<=', '>', '>=', '<=>'],
  ['.'],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['!'],
  ['instanceof'],
  ['prefix'],
  ['**'],
  ['new'],
  ['atom'],
];

export function level(operator: string): number {
  return LEVELS.findIndex((operators) => operators.includes(operator));
}

export function precedence(node: Expression): number {
  switch (node.kind) {
    case 'binary':
      return level(node.operator);
    case 'prefix':
      return level(node.operator === '!' ? '!' : 'prefix');
    case 'postfix':
      return level('prefix');
    case 'literal':
      return level(node.code.startsWith('-') ? 'prefix' : 'atom');
    case 'keyword':
    case 'arrow':
      return level('keyword');
    case 'ternary':
      return level('ternary');
    case 'new':
    case 'closure':
    case 'interpolation':
      return level('new');
    default:
      return level('atom');
  }
}

/** The loosest operands that need no parentheses, left and right. */
export function operandLevels(operator: string, left: Expression): [number, number] {
  const own = level(operator);
  if (own === level('=')) return [own + 1, 0];
  if (operator === '??' || operator === '**') return [own + 1, own];
  if (own === level('===') || own === level('<')) return [level('.'), level('.')];
  // PHP 8 changed how `.` binds against arithmetic and shifts.
  if (operator === '.' || own === level('<<')) {
    return [left.kind === 'binary' && level(left.operator) === own ? own : level('*'), level('*')];
  }
  return [own, own + 1];
}
