declare const HOST_NAME: string;
declare const __FILE__: string;
declare let hostCounter: number | undefined;
/** @php GLOBALS */
declare const globals: { hostTable: unknown; absent: unknown };
/** @php _GET */
declare const query: PhpArray;

declare class Host_Table {
  static readonly LIMIT: number;
  static instances: number;
  rows: string[];
  protected secret: string;
  constructor(first: string);
  insert(row: unknown, format?: unknown): unknown;
  update(row: unknown, where: unknown, format?: unknown): unknown;
  count(precisely?: boolean): number;
}

/** @php Late_Alias */
declare class LateParent extends Host_Table {
  unknownToPhp: never;
}

declare function host_fill(target: Out<string>): void;
declare function host_values(): PhpArray;
declare function host_run(callback: (value: string) => unknown): unknown;
declare function host_same(first: unknown, second: unknown): boolean;
declare function host_print_of(callback: () => void): string;
declare function class_alias(original: string, alias: string): boolean;
declare function ctype_digit(text: string): boolean;
declare function echo(...texts: string[]): void;
declare function include(path: string): unknown;
/** @php str_rot13 */
declare function scramble(text: string): string;

class Recorder extends LateParent {
  private readonly calls: string[] = [];

  override insert(row: unknown, format?: unknown): unknown {
    this.calls.push(this.secret);
    this.rows.push('second');
    return super.insert(row, format);
  }

  override update(...values: [unknown, unknown, unknown?]): unknown {
    return super.update(...values);
  }

  override count(): number {
    return this.calls.length;
  }

  __get(name: string): string {
    return `magic ${name}`;
  }
}

/** @php Fixed\Place\Thing */
class Thing {
  readonly size = 3;
}

/** @php guest_greeting */
function greet(name: unknown, ending = '!'): string {
  return `hello ${String(name)}${ending}`;
}

/** @php taken_name */
function latecomer(): string {
  return 'ours';
}

export function ambientValues(): unknown {
  let text = '';
  host_fill(text);
  text += '!';
  return [HOST_NAME, Host_Table.LIMIT, text, scramble('abc'), ['a', '1'].find(ctype_digit), VPDB_VERSION, __FILE__.endsWith('.php')];
}

export function globalVariables(): unknown {
  const before = hostCounter;
  hostCounter = 4;
  globals['hostTable'] = 'first';
  const first = globals.hostTable;
  globals.hostTable = 'second';
  return [before, hostCounter, first, globals['hostTable'], globals.absent, query.get('page')];
}

export function narrowing(): unknown {
  return [...host_values()].map(([key, value]) => {
    if (typeof value === 'string') return [key, value.length];
    if (value instanceof Host_Table) return [key, value.rows];
    return [key, is_array(value) ? value.size : typeof value === 'number'];
  });
}

export function callbacks(): unknown {
  return [host_run((value) => value), host_same(greet, greet), host_print_of(() => echo('a', 'b'))];
}

export function silenceAndBytes(): unknown {
  return [quietly(file_get_contents('/no/such/file')), quietly(include('/no/such/file')), utf8('é€')];
}

export function lateParent(): unknown {
  class_alias('Host_Table', 'Late_Alias');
  const table = new Recorder('first');
  const magic = (table as unknown as LateParent).unknownToPhp;
  return [table.insert('row'), table.update('row', 'where'), table.count(), table.rows, table instanceof Host_Table, magic];
}

export function fixedNames(): unknown {
  const names = [Thing.name, class_exists('Fixed\\Place\\Thing'), new Thing().size];
  return [call_user_func('guest_greeting', 5), call_user_func('taken_name'), latecomer(), names];
}

export function patternAtItsLimit(): unknown {
  try {
    return /^(?:a|aa)+$/.test(`${'a'.repeat(100_000)}b`);
  } catch (error) {
    return error instanceof Error ? error.message.replace(/\d/, 'N') : null;
  }
}
