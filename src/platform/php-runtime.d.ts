declare const PHP_SAPI: string;
declare const PHP_INT_MAX: number;
declare const PHP_OS_FAMILY: string;
declare const GLOBALS: Map<string, unknown>;
declare const _SERVER: PhpArray;

declare function define(name: string, value: string | number | boolean): boolean;
declare function defined(name: string): boolean;
declare function constant(name: string): unknown;
declare function function_exists(name: string): boolean;
declare function class_exists(name: string, autoload?: boolean): boolean;
declare function is_array(value: unknown): value is PhpArray;
declare function is_callable(value: unknown): boolean;
declare function call_user_func(callable: unknown, ...parameters: unknown[]): unknown;
declare function serialize(value: unknown): string;
/** Only for what vpdb itself wrote, never for site data or an incoming repository. */
declare function unserialize(bytes: string, options: { readonly allowed_classes: false }): unknown;
declare function time(): number;
declare function usleep(microseconds: number): void;
declare function error_log(message: string): boolean;
declare function error_get_last(): { readonly type: number; readonly message: string } | null;
declare function set_error_handler(handler: null): unknown;
declare function restore_error_handler(): boolean;
/** Language constructs, written as calls. */
declare function require_once(path: string): unknown;
declare function exit(status: number): never;
