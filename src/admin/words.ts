// Translation, and numbers and dates as the site writes them.

const DOMAIN = 'vpdb';

/** Translates, and fills in `%s` or `%1$s`. The result is text, not HTML. */
export function t(sentence: string, ...values: string[]): string {
  return values.length === 0 ? __(sentence, DOMAIN) : sprintf(__(sentence, DOMAIN), ...values);
}

export function counted(one: string, many: string, count: number): string {
  return sprintf(_n(one, many, count, DOMAIN), numberText(count));
}

export function numberText(count: number): string {
  return number_format_i18n(count).replaceAll('&nbsp;', '\xc2\xa0');
}

export function sizeText(bytes: number): string {
  const text = size_format(bytes, bytes < 1024 ? 0 : 1);
  return text === false ? `${bytes} B` : text.replaceAll('&nbsp;', '\xc2\xa0');
}

/** In the site's time zone and formats. */
export function dateText(time: number): string {
  return t('%1$s at %2$s', formatted('date_format', time), formatted('time_format', time));
}

function formatted(option: string, time: number): string {
  const pattern = get_option(option);
  const text = wp_date(typeof pattern === 'string' ? pattern : 'c', time);
  return text === false ? '' : text;
}
