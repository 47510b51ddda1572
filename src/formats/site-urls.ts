export interface FoundUrl {
  readonly start: number;
  readonly end: number;
  readonly marker: string;
}

/** The site's addresses in each of their spellings, and the markers that stand for them. */
export class SiteUrls {
  private readonly textByMarker = new Map<string, string>();
  private readonly markerByText = new Map<string, string>();
  /** What every spelling starts with, such as `http`. Null while there is none. */
  private stem: string | null = null;

  /** The first URL is `<<[site-url]>>`, the second `<<[site-url-2]>>`, and so on. */
  constructor(urls: readonly string[]) {
    let position = 0;
    for (const url of urls) {
      position++;
      const name = position === 1 ? 'site-url' : `site-url-${position}`;
      if (url !== '') this.add(name, url.replace(/\/{1,9}$/, ''));
    }
  }

  /** Null for a marker that is not a URL's. An address that this site does not have becomes its first. */
  expand(marker: string): string | null {
    return this.textByMarker.get(marker) ?? this.textByMarker.get(marker.replace(/^<<\[site-url-\d{1,9}/, '<<[site-url')) ?? null;
  }

  mayBeIn(text: string): boolean {
    if (this.stem === null || !text.includes(this.stem)) return false;
    for (const spelling of this.markerByText.keys()) {
      if (text.includes(spelling)) return true;
    }
    return false;
  }

  searchIn(text: string): UrlSearch {
    const present = new Map<string, string>();
    for (const [spelling, marker] of this.markerByText) {
      if (text.includes(spelling)) present.set(spelling, marker);
    }
    return new UrlSearch(text, present);
  }

  private add(name: string, url: string): void {
    this.addSpelling(`<<[${name}]>>`, url);
    this.addSpelling(`<<[${name}-json]>>`, url.replaceAll('/', '\\/'));
    this.addSpelling(`<<[${name}-json-twice]>>`, url.replaceAll('/', '\\\\\\/'));
    this.addSpelling(`<<[${name}-encoded]>>`, rawurlencode(url));
    // Block attributes may not hold two hyphens in a row, which every punycode host has.
    this.addSpelling(`<<[${name}-block]>>`, url.replaceAll('--', '\\u002d\\u002d'));
  }

  private addSpelling(marker: string, text: string): void {
    this.textByMarker.set(marker, text);
    if (text === '' || this.markerByText.has(text)) return;
    this.markerByText.set(text, marker);
    let stem = this.stem ?? text;
    while (!text.startsWith(stem)) stem = stem.slice(0, -1);
    this.stem = stem;
  }
}

/** Gives the site's URLs in a text one at a time, since a large value can hold more than fit in memory. */
export class UrlSearch {
  /** Where each spelling was last found; the text's length once there is no more of it. */
  private readonly starts = new Map<string, number>();

  constructor(private readonly text: string, private readonly markerByText: ReadonlyMap<string, string>) {}

  /** The first at or after `from`, which must not go down. Where one address starts with another, the longer stands. */
  next(from: number): FoundUrl | null {
    let first: FoundUrl | null = null;
    for (const [spelling, marker] of this.markerByText) {
      const start = this.startOf(spelling, from);
      if (start === this.text.length) continue;
      const end = start + spelling.length;
      if (first === null || start < first.start || (start === first.start && end > first.end)) first = { start, end, marker };
    }
    return first;
  }

  private startOf(spelling: string, from: number): number {
    const known = this.starts.get(spelling) ?? -1;
    if (known >= from) return known;
    let start = this.text.indexOf(spelling, from);
    while (start >= 0 && continuesUrl(this.text.slice(start + spelling.length, start + spelling.length + 4))) {
      start = this.text.indexOf(spelling, start + 1);
    }
    if (start < 0) start = this.text.length;
    this.starts.set(spelling, start);
    return start;
  }
}

/** Whether these bytes make the host, port or last folder a different one. Spaces and punctuation outside ASCII do not. */
function continuesUrl(next: string): boolean {
  if (/^(?:%(?:2[0236-9CFcf]|3[CEFcef]|0[ADad]|5[CDcd])|\xc2|\xe2|\xe3\x80|\xef\xbc)/.test(next)) return false;
  return /^(?:[\w~@%\x80-\xff-]|\.[\w-]|:\d)/.test(next);
}
