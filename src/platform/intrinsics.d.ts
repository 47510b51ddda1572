// Names that the compiler gives a meaning of its own.

/** Evaluates a call with PHP's warnings silenced (`@`). Check its result instead. */
declare function quietly<T>(call: T): T;

/** The UTF-8 bytes of a literal that holds characters outside ASCII. */
declare function utf8(literal: string): string;

/** A parameter that PHP fills by reference. Pass a `let` variable. */
type Out<T> = T;

/** A PHP array from outside, with keys of any kind. */
type PhpArray = ReadonlyMap<string, unknown>;

/** The version in package.json, filled in by the build. */
declare const VPDB_VERSION: string;
