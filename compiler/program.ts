import { dirname } from 'node:path';
import ts from 'typescript';
import type { Diagnostic } from './diagnostics.ts';

/** The options and files of a tsconfig.json. */
export function readProject(configFile: string): ts.ParsedCommandLine {
  return ts.parseJsonConfigFileContent(ts.readConfigFile(configFile, ts.sys.readFile).config, ts.sys, dirname(configFile));
}

export function ownFiles(program: ts.Program): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter((file) => !program.isSourceFileDefaultLibrary(file) && !program.isSourceFileFromExternalLibrary(file))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
}

export function typeErrors(program: ts.Program, files: readonly ts.SourceFile[]): Diagnostic[] {
  return files.flatMap((file) =>
    [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => ({
      rule: 'typescript' as const,
      file: file.fileName,
      line: file.getLineAndCharacterOfPosition(error.start ?? 0).line + 1,
      message: ts.flattenDiagnosticMessageText(error.messageText, '\n  '),
    })),
  );
}

/** The entry files and all that they import for more than types. */
export function reachableFrom(program: ts.Program, entries: readonly string[]): Set<ts.SourceFile> {
  const checker = program.getTypeChecker();
  const files = new Set(entries.flatMap((entry) => program.getSourceFile(entry) ?? []));
  for (const file of files) {
    for (const node of file.statements) {
      const isValueImport = ts.isImportDeclaration(node) && node.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword;
      const specifier = isValueImport || ts.isExportDeclaration(node) ? node.moduleSpecifier : undefined;
      const imported = specifier && checker.getSymbolAtLocation(specifier)?.valueDeclaration;
      if (imported && ts.isSourceFile(imported)) files.add(imported);
    }
  }
  return files;
}
