declare const STDIN: FileHandle;
declare const STDERR: FileHandle;
declare const JSON_PRETTY_PRINT: number;
declare const JSON_UNESCAPED_SLASHES: number;
declare const JSON_UNESCAPED_UNICODE: number;
declare const JSON_INVALID_UTF8_SUBSTITUTE: number;

declare function echo(text: string): void;
declare function stream_isatty(handle: FileHandle): boolean;
declare function getcwd(): string | false;
declare function putenv(assignment: string): boolean;
declare function json_encode(value: unknown, flags?: number): string | false;
declare function json_decode(json: string): unknown;
declare function strip_tags(html: string): string;
declare function html_entity_decode(html: string): string;
declare function gc_collect_cycles(): number;
declare function lstat(path: string): FileStatus | false;
declare function lchown(path: string, user: number): boolean;
declare function lchgrp(path: string, group: number): boolean;
declare function filegroup(path: string): number | false;
declare function fileowner(path: string): number | false;

declare function posix_geteuid(): number;
declare function posix_seteuid(user: number): boolean;
declare function posix_setuid(user: number): boolean;
declare function posix_setegid(group: number): boolean;
declare function posix_setgid(group: number): boolean;
declare function posix_initgroups(name: string, group: number): boolean;
declare function posix_getpwuid(user: number): { readonly name: string; readonly gid: number; readonly dir: string } | false;
