import { pageUrl } from '../page/address';

/** Each part may be empty. `hash` leads to a sample. */
export function queriesUrl(view: string, component: string, hash: string): string {
  return pageUrl(['tab', 'queries'], ['view', view], ['component', component], ['query', hash]);
}
