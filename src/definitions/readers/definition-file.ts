import type { DefinitionPart, FileRules } from '../part';
import { YamlError, type YamlNode } from '../yaml/node';
import { parseYaml } from '../yaml/parser';
import { readActions } from './actions';
import { readBlocks } from './blocks';
import { NodeReader } from './node-reader';
import { readSchema } from './schema';
import { readShortcodes } from './shortcodes';

export type FileKind = 'schema' | 'actions' | 'shortcodes' | 'blocks';

export const FILE_KINDS: readonly FileKind[] = ['schema', 'actions', 'shortcodes', 'blocks'];

/** Never throws: what is wrong is in the part's problems. The bytes are null for a file that cannot be opened. */
export function readDefinitionFile(kind: FileKind, path: string, bytes: string | null): DefinitionPart {
  const reader = new NodeReader(path);
  if (bytes === null) reader.report(1, 'The file cannot be read. Check its permissions.');
  const rules = readRules(kind, reader, parseOrReport(reader, bytes ?? ''));
  return { path, rules, mentions: reader.mentions(), problems: reader.problems() };
}

function parseOrReport(reader: NodeReader, bytes: string): YamlNode {
  try {
    return parseYaml(bytes);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    reader.report(error.lineNumber, error.message);
    return { kind: 'null', line: 1 };
  }
}

function readRules(kind: FileKind, reader: NodeReader, root: YamlNode): FileRules {
  switch (kind) {
    case 'schema': return readSchema(reader, root);
    case 'actions': return readActions(reader, root);
    case 'shortcodes': return readShortcodes(reader, root);
    case 'blocks': return readBlocks(reader, root);
  }
}
