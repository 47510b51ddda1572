declare class mysqli {
  readonly errno: number;
  readonly error: string;
  readonly info: string | null;
  readonly affected_rows: number;
  /** A string only beyond PHP's integers. */
  readonly insert_id: number | string;
  readonly thread_id: number;
  readonly server_info: string;
  readonly connect_error: string | null;
  query(sql: string, mode?: number): mysqli_result | boolean;
  real_escape_string(text: string): string;
  character_set_name(): string;
  set_charset(charset: string): boolean;
  options(option: number, value: number): boolean;
  real_connect(
    host: string,
    user: string,
    password: string,
    database: string,
    port: number | null,
    socket: string | null,
    flags: number,
  ): boolean;
}

declare class mysqli_result {
  fetch_assoc(): ReadonlyMap<string, string | null> | null;
  free(): void;
}

declare const MYSQLI_STORE_RESULT: number;
declare const MYSQLI_USE_RESULT: number;
declare const MYSQLI_OPT_CONNECT_TIMEOUT: number;

declare function mysqli_init(): mysqli;

declare class PDOStatement {
  fetchAll(mode: number): readonly ReadonlyMap<string, string | null>[];
  fetch(mode: number): ReadonlyMap<string, string | null> | false;
  rowCount(): number;
}

declare class PDO {
  static readonly FETCH_ASSOC: number;
  query(sql: string): PDOStatement;
  quote(text: string): string;
  inTransaction(): boolean;
  lastInsertId(): string;
}
