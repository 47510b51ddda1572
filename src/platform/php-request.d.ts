declare const E_ERROR: number;

declare function register_shutdown_function(callback: () => void): void;
declare function fastcgi_finish_request(): boolean;
declare function litespeed_finish_request(): boolean;
declare function ignore_user_abort(ignore: boolean): number;
declare function class_alias(original: string, alias: string): boolean;
declare function get_class(object: unknown): string;
declare function array_change_key_case<V>(entries: ReadonlyMap<string, V>): ReadonlyMap<string, V>;
declare function array_chunk<T>(items: readonly T[], size: number): readonly (readonly T[])[];
declare function strtotime(text: string, from: number): number | false;
declare function gmdate(format: string, time: number): string;
declare function boolval(value: unknown): boolean;
declare function strcmp(first: string, second: string): number;
declare function stream_get_contents(handle: FileHandle): string | false;
declare function gethostname(): string | false;
declare function memory_get_usage(): number;
declare function ini_get(name: string): string | false;
declare function ini_set(name: string, value: string): string | false;
