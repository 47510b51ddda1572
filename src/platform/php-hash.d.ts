declare class HashContext {
  private readonly resource: never;
}

declare function hash(algorithm: 'adler32', bytes: string, binary: true): string;
declare function hash_init(algorithm: string): HashContext;
declare function hash_update(context: HashContext, bytes: string): boolean;
declare function hash_final(context: HashContext, binary?: boolean): string;
declare function crc32(bytes: string): number;
declare function hash_update_file(context: HashContext, path: string): boolean;
