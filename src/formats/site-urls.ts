export interface FoundUrl {
  readonly start: number;
  readonly end: number;
  readonly marker: string;
}

/** The site's addresses in each of their spellings, and the markers that stand for them. */
export class SiteUrls {
  private readonly textByMarker = new Map<string, string>();
  private readonly markerByText = new Map<string, string>();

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
    for (const spelling of this.markerByText.keys()) {
      if (text.includes(spelling)) return true;
    }
    return false;
  }

  /** In order. Where one address starts with another, the longer stands. */
  findIn(text: string): readonly FoundUrl[] {
    const byStart = new Map<number, FoundUrl>();
    for (const [spelling, marker] of this.markerByText) {
      for (let start = text.indexOf(spelling); start >= 0; start = text.indexOf(spelling, start + spelling.length)) {
        const end = start + spelling.length;
        const longest = end > (byStart.get(start)?.end ?? 0);
        if (longest && !continuesUrl(text.slice(end, end + 4))) byStart.set(start, { start, end, marker });
      }
    }
    const found = [...byStart.values()];
    found.sort((a, b) => a.start - b.start);
    return found;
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
    if (text !== '' && !this.markerByText.has(text)) this.markerByText.set(text, marker);
  }
}

/** Whether these bytes make the host, port or last folder a different one. Spaces and punctuation outside ASCII do not. */
function continuesUrl(next: string): boolean {
  if (/^(?:%(?:2[0236-9CFcf]|3[CEFcef]|0[ADad]|5[CDcd])|\xc2|\xe2|\xe3\x80|\xef\xbc)/.test(next)) return false;
  return /^(?:[\w~@%\x80-\xff-]|\.[\w-]|:\d)/.test(next);
}
