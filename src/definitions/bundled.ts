/** Our own definitions, by their path under definitions/: `wordpress/schema.yml`, `plugins/akismet/schema.yml`. */
export function bundledFiles(): ReadonlyMap<string, string> {
  const files = new Map<string, string>();
  for (const line of VPDB_BUNDLED_DEFINITIONS.split('\n')) {
    const space = line.indexOf(' ');
    files.set(line.slice(0, space), line.slice(space + 1));
  }
  return files;
}

/** How a bundled file is named in lists and messages. */
export function bundledPath(name: string): string {
  return `db.php/definitions/${name}`;
}

/** Editions of a plugin that store their data alike share its bundled files. */
export function bundledOwner(id: string): string {
  return /^plugins\/(?:advanced-custom-fields-pro|secure-custom-fields)$/.test(id) ? 'plugins/advanced-custom-fields' : id;
}
