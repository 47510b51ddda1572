// What the query log and sharing the db.php slot need of PHP.

interface StackFrame {
  readonly file?: string;
  readonly line?: number;
  readonly function: string;
  readonly class?: string;
  readonly type?: string;
}

declare const DEBUG_BACKTRACE_IGNORE_ARGS: number;
declare const OPENSSL_RAW_DATA: number;

declare function debug_backtrace(options: number): readonly StackFrame[];
/** Nanoseconds. */
declare function hrtime(asNumber: true): number;
declare function random_int(least: number, most: number): number;
declare function extension_loaded(name: string): boolean;
declare function is_readable(path: string): boolean;
declare function is_object(value: unknown): boolean;
declare function is_a(object: unknown, className: string): boolean;
declare function spl_object_id(object: unknown): number;
declare function method_exists(object: unknown, name: string): boolean;
declare function property_exists(object: unknown, name: string): boolean;
declare function get_object_vars(object: unknown): ReadonlyMap<string, string | null>;
declare function addslashes(text: string): string;
declare function array_map(change: (value: unknown) => unknown, values: PhpArray): PhpArray;
declare function base64_encode(bytes: string): string;
declare function base64_decode(text: string, strict: true): string | false;
declare function hash_hmac(algorithm: string, bytes: string, key: string, binary: true): string;

// WordPress brings these two in plain PHP where the extension is missing.
declare function sodium_crypto_aead_xchacha20poly1305_ietf_encrypt(
  text: string,
  context: string,
  nonce: string,
  key: string,
): string;
declare function sodium_crypto_aead_xchacha20poly1305_ietf_decrypt(
  sealed: string,
  context: string,
  nonce: string,
  key: string,
): string | false;

declare function openssl_encrypt(
  text: string,
  cipher: string,
  key: string,
  options: number,
  nonce: string,
  tag: Out<string>,
  context: string,
): string | false;
declare function openssl_decrypt(
  sealed: string,
  cipher: string,
  key: string,
  options: number,
  nonce: string,
  tag: string,
  context: string,
): string | false;

declare class Closure {
  bindTo(object: unknown): unknown;
}

declare class ReflectionFunction {
  readonly name: string;
  constructor(closure: Closure);
  getClosureThis(): unknown;
}

declare class ReflectionParameter {
  isOptional(): boolean;
  isVariadic(): boolean;
  isPassedByReference(): boolean;
}

declare class ReflectionMethod {
  constructor(object: unknown, name: string);
  isFinal(): boolean;
  hasReturnType(): boolean;
  returnsReference(): boolean;
  getParameters(): readonly ReflectionParameter[];
}
