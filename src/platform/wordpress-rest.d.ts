declare class stdClass {}

declare class WP_Error {
  constructor(code: string, message: string, data: unknown);
  get_error_message(): string;
}

declare class WP_REST_Request {
  get_param(name: string): unknown;
  get_query_params(): PhpArray;
  get_route(): string;
}

declare class WP_REST_Response {
  constructor(data: unknown, status?: number);
  header(name: string, value: string): void;
  link_header(relation: string, url: string): void;
}

declare function register_rest_route(namespace: string, route: string, endpoints: unknown): boolean;
declare function rest_authorization_required_code(): number;
declare function rest_url(path: string): string;
declare function add_query_arg(parameters: unknown, url: string): string;
declare function urlencode_deep(value: unknown): unknown;
