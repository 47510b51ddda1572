declare const PREG_GREP_INVERT: number;

/** @php explode */
declare function splitNumbered(separator: string, text: string): ReadonlyMap<number, string>;
declare function preg_grep(
  pattern: string,
  lines: ReadonlyMap<number, string>,
  flags: number,
): ReadonlyMap<number, string> | false;
declare function preg_last_error(): number;
declare function array_intersect_key<V>(
  entries: ReadonlyMap<number, V>,
  keys: ReadonlyMap<number, unknown>,
): ReadonlyMap<number, V>;
declare function checkdate(month: number, day: number, year: number): boolean;

declare class DateTimeZone {}

declare class DateTimeImmutable {
  constructor(moment: string, zone: DateTimeZone);
  modify(change: string): DateTimeImmutable;
  getTimestamp(): number;
}

declare function wp_timezone(): DateTimeZone;
