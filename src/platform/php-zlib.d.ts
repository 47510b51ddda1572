declare class InflateContext {
  private readonly resource: never;
}

declare class DeflateContext {
  private readonly resource: never;
}

declare const ZLIB_ENCODING_DEFLATE: number;
declare const ZLIB_NO_FLUSH: number;
declare const ZLIB_FINISH: number;
declare const ZLIB_STREAM_END: number;

/** Fails only for a level outside 0 to 9. */
declare function gzcompress(bytes: string, level: number): string;
/** Ignores whatever follows the end of the stream. */
declare function gzuncompress(bytes: string): string | false;
declare function inflate_init(encoding: number): InflateContext;
declare function inflate_add(context: InflateContext, bytes: string): string | false;
declare function inflate_get_status(context: InflateContext): number;
declare function deflate_init(
  encoding: number,
  options: { readonly level: number; readonly window?: number; readonly memory?: number },
): DeflateContext;
/** After `ZLIB_FINISH`, the context starts a new stream. */
declare function deflate_add(context: DeflateContext, bytes: string, flush: number): string;
