// Filled in by the build, from compiler/bundled-definitions.ts.

/** One line for each file under definitions/: its path, a space, and its content as JSON. */
declare const VPDB_BUNDLED_DEFINITIONS: string;

/** A hash of those files and of the code that reads them. It ends the cache of any other build. */
declare const VPDB_BUNDLED_STAMP: string;
