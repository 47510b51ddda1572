declare function strspn(text: string, bytes: string, offset?: number): number;
declare function strcspn(text: string, bytes: string, offset?: number): number;
declare function strtr(text: string, replacements: ReadonlyMap<string, string>): string;
declare function substr_count(text: string, needle: string): number;
declare function bin2hex(bytes: string): string;
declare function hex2bin(hex: string): string | false;
/** With `f`, the four bytes of the number that the text spells. */
declare function pack(format: 'f', number: string): string;
declare function md5(bytes: string): string;
declare function sha1(bytes: string, binary?: boolean): string;
declare function random_bytes(length: number): string;
declare function rawurlencode(text: string): string;
declare function rawurldecode(text: string): string;
declare function preg_match(pattern: string, subject: string): number | false;
declare function preg_quote(text: string, delimiter: string): string;
declare function levenshtein(first: string, second: string): number;
