// For running plugins' code, and reading what it hands us.
declare const DIRECTORY_SEPARATOR: string;

declare class Throwable {
  getFile(): string;
  getLine(): number;
}

declare function ob_end_clean(): boolean;
declare function is_object(value: unknown): boolean;
declare function get_object_vars(object: unknown): PhpArray;
