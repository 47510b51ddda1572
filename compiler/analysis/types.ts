import ts from 'typescript';
import { refuse } from '../diagnostics.ts';
import { isStandard } from './syntax.ts';

/** How a value is stored in PHP. `iterable` is a list or a generator; `match` is a list with extra keys. */
export type Kind =
  | 'string'
  | 'number'
  | 'boolean'
  | 'null'
  | 'undefined'
  | 'list'
  | 'map'
  | 'set'
  | 'record'
  | 'match'
  | 'iterable'
  | 'object'
  | 'function'
  | 'regexp'
  | 'unknown';

export const COLLECTIONS: readonly Kind[] = ['list', 'map', 'set'];
export const PHP_ARRAYS: readonly Kind[] = [...COLLECTIONS, 'record', 'match'];

const PRIMITIVES: [ts.TypeFlags, Kind][] = [
  [ts.TypeFlags.StringLike, 'string'],
  [ts.TypeFlags.NumberLike, 'number'],
  [ts.TypeFlags.BooleanLike, 'boolean'],
  [ts.TypeFlags.Null, 'null'],
  [ts.TypeFlags.VoidLike, 'undefined'],
];

const STANDARD_KINDS = new Map<string, Kind>(
  Object.entries({
    Array: 'list',
    ReadonlyArray: 'list',
    ConcatArray: 'list',
    Map: 'map',
    ReadonlyMap: 'map',
    Set: 'set',
    ReadonlySet: 'set',
    RegExp: 'regexp',
    RegExpExecArray: 'match',
    RegExpMatchArray: 'match',
    Error: 'object',
    RangeError: 'object',
    TypeError: 'object',
    Function: 'function',
    Generator: 'iterable',
    Iterable: 'iterable',
    IterableIterator: 'iterable',
    IteratorObject: 'iterable',
    ArrayIterator: 'iterable',
    MapIterator: 'iterable',
    SetIterator: 'iterable',
    RegExpStringIterator: 'iterable',
  } as const),
);

/** Answers questions about types in terms of what PHP stores. */
export class Types {
  private readonly known = new Map<ts.Type, readonly Kind[]>();
  private readonly ofNode = new Map<ts.Node, ts.Type>();
  private readonly inherited = new Set<ts.Symbol | undefined>();

  constructor(
    private readonly checker: ts.TypeChecker,
    files: readonly ts.SourceFile[],
  ) {
    for (const declaration of files.flatMap((file) => file.statements.filter(ts.isClassDeclaration))) {
      for (const base of declaration.heritageClauses?.flatMap((clause) => clause.types) ?? []) {
        this.inherited.add(checker.getTypeAtLocation(base).getSymbol());
      }
    }
  }

  of(subject: ts.Node | ts.Type): ts.Type {
    if (!('kind' in subject)) return subject;
    const type = this.ofNode.get(subject) ?? this.checker.getTypeAtLocation(subject);
    this.ofNode.set(subject, type);
    return type;
  }

  describe(subject: ts.Node | ts.Type): string {
    return `\`${this.checker.typeToString(this.of(subject))}\``;
  }

  /** The declaration that a name refers to, seen through imports. */
  declarationOf(name: ts.Node): ts.Declaration | undefined {
    const shorthand = ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name;
    const found = shorthand
      ? this.checker.getShorthandAssignmentValueSymbol(name.parent)
      : this.checker.getSymbolAtLocation(name);
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(found) : found;
    return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
  }

  /** Whether a class extends or implements it. */
  isInherited(type: ts.Type): boolean {
    return this.inherited.has(type.getSymbol());
  }

  /** The alternatives of a union, with type parameters replaced by their constraints. */
  members(subject: ts.Node | ts.Type): ts.Type[] {
    const declared = this.of(subject);
    const type =
      declared.flags & ts.TypeFlags.Instantiable ? (this.checker.getBaseConstraintOfType(declared) ?? declared) : declared;
    if (type.flags & ts.TypeFlags.Never) return [];
    return type.isUnion() ? type.types.flatMap((member) => this.members(member)) : [type];
  }

  kinds(subject: ts.Node | ts.Type): readonly Kind[] {
    const type = this.of(subject);
    const kinds = this.known.get(type) ?? [...new Set(this.members(type).map((member) => this.classify(member)))];
    this.known.set(type, kinds);
    return kinds;
  }

  presentKinds(subject: ts.Node | ts.Type): Kind[] {
    return this.kinds(subject).filter((kind) => kind !== 'null' && kind !== 'undefined');
  }

  /** The one way in which a value is stored when it is not null. */
  kind(node: ts.Node, type = this.of(node)): Kind {
    const kinds = this.presentKinds(type);
    if (kinds.length === 2 && kinds.includes('list')) {
      const wider = kinds.find((kind) => kind === 'iterable' || kind === 'match');
      if (wider) return wider;
    }
    return kinds.length > 1 ? refuse(node, 'mixedRepresentation', this.describe(type)) : (kinds[0] ?? 'unknown');
  }

  isOnly(subject: ts.Node | ts.Type, ...allowed: Kind[]): boolean {
    return this.kinds(subject).every((kind) => allowed.includes(kind));
  }

  mayBe(subject: ts.Node | ts.Type, ...kinds: Kind[]): boolean {
    return this.kinds(subject).some((kind) => kinds.includes(kind));
  }

  mayBeMissing(subject: ts.Node | ts.Type): boolean {
    return this.mayBe(subject, 'null', 'undefined', 'unknown');
  }

  /** One type argument of a collection, from each alternative of its type. */
  typeArguments(subject: ts.Node | ts.Type, position: number): ts.Type[] {
    return this.members(subject)
      .flatMap((member) => (member.isIntersection() ? member.types : [member]))
      .flatMap((member) => {
        if (!(member.flags & ts.TypeFlags.Object)) return [];
        return member.getNumberIndexType() ?? this.checker.getTypeArguments(member as ts.TypeReference)[position] ?? [];
      });
  }

  argumentKinds(subject: ts.Node | ts.Type, position: number): Kind[] {
    return [...new Set(this.typeArguments(subject, position).flatMap((type) => this.kinds(type)))];
  }

  /** Whether the keys of a Map or Set are strings, which PHP turns into integers when they look like one. */
  hasStringKeys(collection: ts.Node): boolean {
    const kinds = this.argumentKinds(collection, 0);
    if (kinds.length > 1 || kinds.some((kind) => kind !== 'string' && kind !== 'number')) refuse(collection, 'keyType');
    return kinds[0] === 'string';
  }

  isError(type: ts.Type): boolean {
    const symbol = type.getSymbol();
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return false;
    if (symbol.name === 'Error' && isStandard(symbol.declarations?.[0])) return true;
    return (
      this.checker
        .getDeclaredTypeOfSymbol(symbol)
        .getBaseTypes()
        ?.some((base) => this.isError(base)) ?? false
    );
  }

  private classify(type: ts.Type): Kind {
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return primitive[1];
    if (type.isIntersection()) {
      const kinds = type.types.flatMap((part) => this.kinds(part)).filter((kind) => kind !== 'unknown');
      return kinds.find((kind) => kind !== 'record') ?? kinds[0] ?? 'unknown';
    }
    if (!(type.flags & ts.TypeFlags.Object)) return 'unknown';
    if (this.checker.isArrayType(type) || this.checker.isTupleType(type)) return 'list';
    const symbol = type.getSymbol();
    const standard = symbol && isStandard(symbol.declarations?.[0]) ? STANDARD_KINDS.get(symbol.name) : undefined;
    if (standard) return standard;
    if (type.getCallSignatures().length > 0) return 'function';
    if (symbol && (symbol.flags & ts.SymbolFlags.Class || this.inherited.has(symbol))) return 'object';
    // `{}` is what is left of `unknown` once null is ruled out.
    if (!symbol && type.getProperties().length === 0) return 'unknown';
    const hasMethods = type.getProperties().some((member) => member.flags & ts.SymbolFlags.Method);
    return hasMethods ? 'object' : 'record';
  }
}
