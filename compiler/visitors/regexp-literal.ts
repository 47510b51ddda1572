import type ts from 'typescript';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

const TOKEN = /\[(?:\\.|[^\]\\])*\]|\\.|./gs;
const SHARED_ESCAPES = /^\\[^a-zA-Z]|^\\[bBdDsSwWfnrtxck]/;

export function flagsOf(node: ts.RegularExpressionLiteral): string {
  return node.text.slice(node.text.lastIndexOf('/') + 1);
}

/** The modifiers that give PCRE the meaning of JavaScript's flags. With `D`, `$` does not match before a final newline. */
export function modifiersFor(node: ts.Node, flags: string): string {
  const unknown = /[^gims]/.exec(flags);
  if (unknown) refuse(node, 'unsupportedPattern', `The flag ${unknown[0]}`);
  return `${flags.replace('g', '')}D`;
}

function translateEscape(node: ts.Node, escape: string): string {
  if (escape === '\\v') return '\\x0b';
  return SHARED_ESCAPES.test(escape) ? escape : refuse(node, 'unsupportedPattern', escape);
}

function translateClass(node: ts.Node, source: string): string {
  if (source === '[^]') return '[\\s\\S]';
  if (source === '[]') return '(?!)';
  const inside = source.slice(1, -1).replace(/\\[dDsSwW]-|\\.|[[/]|^[:.=]/gs, (token) => {
    if (token.length === 3) return `${token.slice(0, 2)}\\-`;
    return token.length === 1 ? `\\${token}` : translateEscape(node, token);
  });
  return `[${inside}]`;
}

/** A pattern is a PCRE string in PHP. */
export function visitRegExpLiteral(node: ts.RegularExpressionLiteral): Expression {
  if (/[^\0-\x7f]/.test(node.text)) refuse(node, 'nonAsciiLiteral');
  const flags = flagsOf(node);
  const source = node.text.slice(1, node.text.lastIndexOf('/')).replace(TOKEN, (token) => {
    if (token.startsWith('\\')) return translateEscape(node, token);
    if (token.startsWith('[')) return translateClass(node, token);
    // JavaScript ends a line at \r too.
    if (token === '.' && !flags.includes('s')) return '[^\\n\\r]';
    if (token === '^' && flags.includes('m')) return '(?<![^\\n\\r])';
    return token === '$' && flags.includes('m') ? '(?![^\\n\\r])' : token;
  });
  return php.string(`/${source}/${modifiersFor(node, flags)}`);
}
