declare const PREG_SPLIT_DELIM_CAPTURE: number;
declare const PREG_SPLIT_OFFSET_CAPTURE: number;

/** With both flags above: the pieces and the groups between them, each with its offset. */
declare function preg_split(
  pattern: string,
  subject: string,
  limit: number,
  flags: number,
): (readonly [string, number])[] | false;
