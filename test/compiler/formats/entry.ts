import type { EntityFile, Link, Value } from '../../../src/formats/entity-file';
import { fileNameFor, folderFor } from '../../../src/formats/file-name';
import { flatText } from '../../../src/formats/flat-text';
import { readIni } from '../../../src/formats/ini-reader';
import { IniSyntaxError } from '../../../src/formats/ini-syntax-error';
import { writeIni } from '../../../src/formats/ini-writer';
import { mergeFiles } from '../../../src/formats/merge';
import { keepOmitted } from '../../../src/formats/omitted';
import type { ContentRules, IdResolver, KeyRules, ValueRules, VpidResolver } from '../../../src/formats/reference-rules';
import { ValueCodec } from '../../../src/formats/value-codec';
import { vpidsIn } from '../../../src/formats/vpids';

/** The same rows as in test/unit/formats/sites.ts. */
class Ids implements IdResolver, VpidResolver {
  constructor(private readonly shift: number) {}

  vpidOf(entity: string, id: string): string | null {
    return id.length < 3 ? 'ABC'.charAt(['post', 'term', 'user'].indexOf(entity)) + id.padStart(31, '0') : null;
  }

  idOf(vpid: string): string | null {
    return `${this.shift * ('ABC'.indexOf(vpid.charAt(0)) + 1) + parseInt(vpid.slice(29), 10)}`;
  }
}

function here(content: ContentRules): ValueCodec {
  return new ValueCodec({ urls: ['http://a.test'], tablePrefix: 'wp_' }, content);
}

function there(content: ContentRules): ValueCodec {
  return new ValueCodec({ urls: ['https://live.example/shop'], tablePrefix: 'live_' }, content);
}

export function iniOf(raw: string, rules: ValueRules, content: ContentRules): string {
  const fields = new Map<string, Value>();
  fields.set('v', here(content).toPortable(raw, rules, new Ids(0)));
  return writeIni({ id: 'name', fields, links: new Map<string, readonly Link[]>() });
}

function valueIn(ini: string): Value {
  return readIni(ini).fields.get('v') ?? null;
}

/** The file, what it gives on its own site with the local secrets, what it gives on another, and how hooks see it. */
export function journey(raw: string, rules: ValueRules, content: ContentRules): readonly (string | null)[] {
  const ini = iniOf(raw, rules, content);
  const value = valueIn(ini);
  const local = here(content).toPortable(raw, { references: rules.references, omitted: [] }, new Ids(0));
  const back = here(content).fromPortable(keepOmitted(value, local, rules), new Ids(0));
  return [ini, back, there(content).fromPortable(value, new Ids(1000)), flatText(value), vpidsIn(value).join(',')];
}

export function comesBack(
  start: string, part: string, times: number, end: string, rules: ValueRules, content: ContentRules,
): boolean {
  const raw = start + part.repeat(times) + end;
  const value = valueIn(iniOf(raw, rules, content));
  return here(content).fromPortable(value, new Ids(0)) === raw;
}

export function movedKey(key: string, rules: KeyRules, content: ContentRules): string {
  return there(content).keyFromPortable(here(content).keyToPortable(key, rules, new Ids(0)), new Ids(1000));
}

export function rewritten(ini: string): string {
  try {
    return writeIni(readIni(ini));
  } catch (error) {
    if (error instanceof IniSyntaxError) return error.message;
    throw error;
  }
}

export function pathOf(name: string): string {
  return `${folderFor(fileNameFor(name))}/${fileNameFor(name)}`;
}

export function merged(base: string, ours: string, theirs: string): readonly (string | null)[] {
  const result = mergeFiles(readIni(base), readIni(ours), readIni(theirs), { laterWins: ['date'], choose: null });
  const file: EntityFile | null = result.file;
  const conflicts = result.conflicts.map((conflict) => `${conflict.field}${conflict.path} ${conflict.ours ?? '-'} ${conflict.theirs ?? '-'}`);
  return [file === null ? null : writeIni(file), conflicts.join('\n')];
}
