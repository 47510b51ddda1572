import type { ClassDeclaration, Expression, Member, Parameter, Statement, TypeDeclaration } from './ast.ts';
import { level, operandLevels, precedence } from './precedence.ts';
import { escapeBytes, quoteBytes } from './strings.ts';

const WIDTH = 110;

const indent = (code: string): string => code.replace(/^(?=.)/gm, '\t');
const braces = (code: string): string => (code === '' ? '{\n}' : `{\n${indent(code)}\n}`);

export function splitName(name: string): { namespace: string; local: string } {
  const end = name.lastIndexOf('\\');
  return { namespace: name.slice(0, Math.max(end, 0)), local: name.slice(end + 1) };
}

export function printClass(declaration: ClassDeclaration): string {
  return new Printer(declaration.name).class(declaration);
}

class Printer {
  constructor(private readonly currentClass: string) {}

  class({ name, comments, modifier, parent, members }: ClassDeclaration): string {
    const head = [modifier, 'class', splitName(name).local, parent && `extends ${this.className(parent)}`].filter(Boolean);
    const body = members.map((member, position) => {
      const apart = position > 0 && (member.kind === 'method' || member.comments.length > 0);
      return (apart ? '\n' : '') + [...member.comments, this.member(member)].join('\n');
    });
    return [...comments, `${head.join(' ')} ${braces(body.join('\n'))}`].join('\n');
  }

  private member(member: Member): string {
    const modifiers = member.modifiers.join(' ');
    if (member.kind === 'constant') return `${modifiers} const ${member.name} = ${this.expression(member.value)};`;
    if (member.kind === 'property') return `${modifiers} ${this.parameter({ ...member, initial: member.value })};`;
    const returns = member.returns ? `: ${this.type(member.returns)}` : '';
    const body = member.body ? ` ${this.block(member.body)}` : ';';
    return `${modifiers} function ${member.name}${this.parameters(member.parameters)}${returns}${body}`;
  }

  private className(name: string): string {
    if (name === this.currentClass) return 'self';
    const { namespace, local } = splitName(name);
    return namespace === splitName(this.currentClass).namespace ? local : `\\${name}`;
  }

  private type({ name, nullable }: TypeDeclaration): string {
    return (nullable ? '?' : '') + this.expression(name);
  }

  private parameter({ name, type, initial, variadic }: Parameter): string {
    return `${type ? `${this.type(type)} ` : ''}${variadic ? '...' : ''}$${name}${initial ? ` = ${this.expression(initial)}` : ''}`;
  }

  private parameters(parameters: Parameter[]): string {
    return `(${parameters.map((parameter) => this.parameter(parameter)).join(', ')})`;
  }

  private block(statements: Statement[]): string {
    return braces(this.statements(statements));
  }

  private statements(statements: Statement[]): string {
    return statements.map((statement) => this.statement(statement)).join('\n');
  }

  private statement(node: Statement): string {
    switch (node.kind) {
      case 'comment':
        return node.text;
      case 'expression':
        return `${this.expression(node.value)};`;
      case 'command':
        return node.value ? `${node.keyword} ${this.expression(node.value)};` : `${node.keyword};`;
      case 'if': {
        const head = `if (${this.expression(node.test)}) ${this.block(node.then)}`;
        const [first, ...others] = node.otherwise;
        if (!first) return head;
        return first.kind === 'if' && others.length === 0
          ? `${head} else${this.statement(first)}`
          : `${head} else ${this.block(node.otherwise)}`;
      }
      case 'while':
        return `while (${this.expression(node.test)}) ${this.block(node.body)}`;
      case 'do':
        return `do ${this.block(node.body)} while (${this.expression(node.test)});`;
      case 'for': {
        const clauses = [node.start, node.test ? [node.test] : [], node.step].map((clause) => this.each(clause).join(', '));
        return `for (${clauses.join('; ')}) ${this.block(node.body)}`;
      }
      case 'foreach': {
        const targets = this.each(node.key ? [node.key, node.value] : [node.value]).join(' => ');
        return `foreach (${this.expression(node.source)} as ${targets}) ${this.block(node.body)}`;
      }
      case 'switch': {
        const cases = node.cases.map(({ test, body }) => {
          const label = test ? `case ${this.expression(test)}:` : 'default:';
          return body.length === 0 ? label : `${label}\n${indent(this.statements(body))}`;
        });
        return `switch (${this.expression(node.subject)}) ${braces(cases.join('\n'))}`;
      }
      case 'try': {
        const handler =
          node.handler && ` catch (\\Throwable ${this.expression(node.handler.variable)}) ${this.block(node.handler.body)}`;
        return `try ${this.block(node.body)}${handler ?? ''}${node.cleanup ? ` finally ${this.block(node.cleanup)}` : ''}`;
      }
    }
  }

  private each(nodes: Expression[]): string[] {
    return nodes.map((node) => this.expression(node));
  }

  private arguments(nodes: Expression[]): string {
    const printed = this.each(nodes);
    const line = printed.join(', ');
    const fits = printed.length < 2 || line.split('\n', 1).join('').length <= WIDTH;
    return fits ? `(${line})` : `(\n${indent(printed.join(',\n'))}\n)`;
  }

  private array(items: string[]): string {
    const line = items.join(', ');
    if (line.length <= WIDTH && !line.includes('\n')) return `[${line}]`;
    const perLine = items.every((item) => item.length <= 32 && !item.includes('$')) ? 4 : 1;
    const lines = items.map((item, position) => `${item},${(position + 1) % perLine === 0 ? '\n' : ' '}`);
    return `[\n${indent(lines.join('').trimEnd())}\n]`;
  }

  private operand(node: Expression, loosest: number): string {
    return precedence(node) < loosest ? `(${this.expression(node)})` : this.expression(node);
  }

  private target(node: Expression): string {
    return node.kind === 'literal' && node.code !== 'parent' ? `(${node.code})` : this.operand(node, level('atom'));
  }

  private callee(node: Expression): string {
    const direct = ['literal', 'globalName', 'variable', 'index', 'call'].includes(node.kind);
    return direct ? this.expression(node) : `(${this.expression(node)})`;
  }

  private binary(operator: string, left: Expression, right: Expression): string {
    const [leftLevel, rightLevel] = operandLevels(operator, left);
    const [before, after] = [this.operand(left, leftLevel), this.operand(right, rightLevel)];
    const tooLong = before.length - before.lastIndexOf('\n') + after.length > WIDTH && !after.includes('\n');
    return `${before}${tooLong && ['&&', '||', '.'].includes(operator) ? '\n\t' : ' '}${operator} ${after}`;
  }

  private expression(node: Expression): string {
    switch (node.kind) {
      case 'literal':
        return node.code;
      case 'string':
        return quoteBytes(node.bytes);
      case 'interpolation':
        return `"${node.parts.map((part) => (part.kind === 'string' ? escapeBytes(part.bytes) : `{${this.expression(part)}}`)).join('')}"`;
      case 'variable':
        return `$${node.name}`;
      case 'className':
        return this.className(node.name);
      case 'globalName':
        return `\\${node.name}`;
      case 'array':
        return this.array(node.items.map(({ key, value }) => this.each(key ? [key, value] : [value]).join(' => ')));
      case 'spread':
        return `...${this.operand(node.value, level('new'))}`;
      case 'index':
        return `${this.target(node.target)}[${node.key ? this.expression(node.key) : ''}]`;
      case 'property':
        return `${this.target(node.target)}->${typeof node.name === 'string' ? node.name : `{${this.expression(node.name)}}`}`;
      case 'classConstant':
        return `${this.target(node.owner)}::${node.name}`;
      case 'staticProperty':
        return `${this.target(node.owner)}::$${node.name}`;
      case 'call':
        return this.callee(node.callee) + this.arguments(node.args);
      case 'methodCall':
        return `${this.target(node.target)}->${node.name}${this.arguments(node.args)}`;
      case 'staticCall':
        return `${this.target(node.owner)}::${node.name}${this.arguments(node.args)}`;
      case 'new':
        return `new ${this.expression(node.owner)}${this.arguments(node.args)}`;
      case 'prefix':
        return node.operator + this.operand(node.operand, level(node.operator === '-' ? 'new' : 'prefix'));
      case 'postfix':
        return this.expression(node.operand) + node.operator;
      case 'keyword':
        return `${node.keyword} ${this.operand(node.operand, level('??'))}`;
      case 'binary':
        return this.binary(node.operator, node.left, node.right);
      case 'ternary': {
        const [test, then, otherwise] = [node.test, node.then, node.otherwise].map((part) => this.operand(part, level('||')));
        const line = `${test} ? ${then} : ${otherwise}`;
        return line.length <= WIDTH ? line : `${test}\n${indent(`? ${then}\n: ${otherwise}`)}`;
      }
      case 'closure': {
        const captures = node.captures.map(({ name, byReference }) => `${byReference ? '&' : ''}$${name}`).join(', ');
        return `function ${this.parameters(node.parameters)}${captures && ` use (${captures})`} ${this.block(node.body)}`;
      }
      case 'arrow':
        return `fn${this.parameters(node.parameters)} => ${this.expression(node.result)}`;
    }
  }
}
