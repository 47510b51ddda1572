import { QueryError } from './query';

/** Seconds since 1970. `end` is the first moment after it. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

const DATE = /^(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?)(?:[t ]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?)?)?$/i;
const UNITS: readonly string[] = ['year', 'month', 'day', 'hour', 'minute', 'second'];
const ALWAYS: Period = { start: 0, end: 1000000000000000 };

/** What follows `date:`, in the site's time zone. */
export function parsePeriod(text: string): Period {
  const comparison = /^([<>]=?|=) ?(.*)$/.exec(text);
  if (comparison !== null) return compared(comparison[1] ?? '', namedPeriod(comparison[2] ?? ''));
  const ends = text.split('..').map((end) => end.trim());
  if (ends.length !== 2) return namedPeriod(text);
  const periods = ends.map((end) => (end === '' || end === '*' ? ALWAYS : namedPeriod(end)));
  const range = { start: (periods[0] ?? ALWAYS).start, end: (periods[1] ?? ALWAYS).end };
  if (range.start >= range.end) throw new QueryError(`The range "${text}" ends before it starts.`);
  return range;
}

function compared(sign: string, period: Period): Period {
  if (sign === '=') return period;
  if (sign.startsWith('>')) return { start: sign === '>' ? period.end : period.start, end: ALWAYS.end };
  return { start: 0, end: sign === '<' ? period.start : period.end };
}

function namedPeriod(text: string): Period {
  if (/^(?:today|yesterday)$/i.test(text)) return periodFrom(text, 'day');
  const match = DATE.exec(text);
  const parts = match === null ? [] : [1, 2, 3, 4, 5, 6].map((group) => match[group] ?? '').filter((part) => part !== '');
  const year = parts[0] ?? '0';
  const month = parts[1] ?? '1';
  const day = parts[2] ?? '1';
  if (!checkdate(parseInt(month, 10), parseInt(day, 10), parseInt(year, 10))) {
    throw new QueryError(`"${text}" is not a date. Write it as in date:2026-03-31, date:>=2026-03 or date:2026-03-01..2026-03-15.`);
  }
  const clock = `${parts[3] ?? '0'}:${parts[4] ?? '00'}:${parts[5] ?? '00'}`;
  return periodFrom(`${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')} ${clock}`, UNITS[parts.length - 1] ?? 'day');
}

function periodFrom(moment: string, unit: string): Period {
  const start = new DateTimeImmutable(moment, wp_timezone());
  return { start: start.getTimestamp(), end: start.modify(`+1 ${unit}`).getTimestamp() };
}
