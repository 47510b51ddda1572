// WordPress has checked these against their schemas.

export function textParameter(request: WP_REST_Request, name: string): string {
  const value = request.get_param(name);
  return typeof value === 'string' ? value : '';
}

export function numberParameter(request: WP_REST_Request, name: string): number {
  const value = request.get_param(name);
  return typeof value === 'number' ? value : 1;
}

export function isSwitchedOn(request: WP_REST_Request, name: string): boolean {
  return request.get_param(name) === true;
}

/** The texts of an array or object, by key. */
export function textsParameter(request: WP_REST_Request, name: string): ReadonlyMap<string, string> {
  const value = request.get_param(name);
  const texts = new Map<string, string>();
  if (is_array(value)) for (const [key, item] of value) if (typeof item === 'string') texts.set(key, item);
  return texts;
}

/** The site of a network whose API was called, unless the request is for all of them. */
export function requestedSite(request: WP_REST_Request): number | null {
  return is_multisite() && !isSwitchedOn(request, 'network') ? get_current_blog_id() : null;
}
