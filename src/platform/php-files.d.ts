/** An open PHP stream. */
declare class FileHandle {
  private readonly resource: never;
}

interface FileStatus {
  readonly ino: number;
  readonly mode: number;
  readonly nlink: number;
  readonly uid: number;
  readonly size: number;
  readonly mtime: number;
  readonly ctime: number;
}

declare const LOCK_EX: number;
declare const LOCK_NB: number;
declare const LOCK_UN: number;
declare const FILE_APPEND: number;

declare function fopen(path: string, mode: string): FileHandle | false;
declare function fclose(handle: FileHandle): boolean;
declare function fread(handle: FileHandle, length: number): string | false;
declare function fgets(handle: FileHandle): string | false;
declare function fwrite(handle: FileHandle, bytes: string): number | false;
declare function fseek(handle: FileHandle, offset: number): number;
declare function ftruncate(handle: FileHandle, size: number): boolean;
/** Since PHP 8.1. */
declare function fsync(handle: FileHandle): boolean;
declare function flock(handle: FileHandle, operation: number): boolean;
declare function stream_set_read_buffer(handle: FileHandle, size: 0): number;
declare function fstat(handle: FileHandle): FileStatus | false;
declare function stat(path: string): FileStatus | false;
declare function file_get_contents(path: string): string | false;
declare function file_put_contents(path: string, bytes: string, flags?: number): number | false;
declare function file_exists(path: string): boolean;
declare function is_file(path: string): boolean;
declare function is_dir(path: string): boolean;
declare function is_link(path: string): boolean;
declare function is_writable(path: string): boolean;
declare function filesize(path: string): number | false;
declare function filemtime(path: string): number | false;
declare function scandir(path: string): string[] | false;
declare function mkdir(path: string, mode?: number, recursive?: boolean): boolean;
declare function rmdir(path: string): boolean;
declare function unlink(path: string): boolean;
declare function rename(from: string, to: string): boolean;
declare function touch(path: string, time?: number): boolean;
declare function realpath(path: string): string | false;
declare function dirname(path: string): string;
declare function basename(path: string): string;
declare function clearstatcache(): void;
