import { Engine, type Program } from 'php-parser';

/** Parses by the grammar of PHP 7.4, the oldest that vpdb runs on. Throws on anything else. */
export function parsePhp74(code: string, fileName: string): Program {
  return new Engine({ parser: { version: '7.4', suppressErrors: false } }).parseCode(code, fileName);
}
