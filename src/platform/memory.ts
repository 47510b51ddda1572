const UNITS: ReadonlyMap<string, number> = new Map([
  ['k', 1024],
  ['m', 1048576],
  ['g', 1073741824],
]);

/** In bytes. */
export function freeMemory(): number {
  const limit = memoryLimit();
  return limit === null ? PHP_INT_MAX : Math.max(0, limit - memory_get_usage());
}

/** Does nothing where the limit is that high already, or the host does not let it be changed. */
export function raiseMemoryLimit(bytes: number): void {
  const limit = memoryLimit();
  if (limit !== null && limit < bytes && function_exists('ini_set')) quietly(ini_set('memory_limit', `${bytes}`));
}

function memoryLimit(): number | null {
  const setting = ini_get('memory_limit');
  const parts = setting === false ? null : /^(\d{1,12})([kmg]?)$/.exec(setting.toLowerCase());
  return parts === null ? null : parseInt(parts[1] ?? '0', 10) * (UNITS.get(parts[2] ?? '') ?? 1);
}
