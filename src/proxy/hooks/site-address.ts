import { sitePrefix } from '../../entities/entity-table';
import { basePrefix } from '../../history/tracker';
import { Request } from '../request';

/** History leaves a site's URL out, but its files hold a marker for it. The note makes a commit look at this site. */
export function noteNewAddress(): void {
  const request = Request.current;
  if (request === null) return;
  const table = `${sitePrefix(basePrefix(request.db), get_current_blog_id())}options`;
  request.recorder().note([{ kind: 'row', table, text: 'home' }]);
}
