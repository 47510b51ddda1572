import { t } from '../words';
import { numberParameter } from './parameters';

/** The page that a request asks for, and the headers with which WordPress answers one. */
export class Paging {
  readonly size: number;
  readonly offset: number;
  private readonly page: number;

  constructor(private readonly request: WP_REST_Request) {
    this.page = numberParameter(request, 'page');
    this.size = numberParameter(request, 'per_page');
    this.offset = (this.page - 1) * this.size;
  }

  respond(data: unknown, total: number): WP_REST_Response | WP_Error {
    const pages = Math.ceil(total / this.size);
    if (this.page > Math.max(1, pages))
      return new WP_Error('vpdb_invalid_page_number', t('There is no such page.'), { status: 400 });
    const response = new WP_REST_Response(data);
    response.header('X-WP-Total', `${total}`);
    response.header('X-WP-TotalPages', `${pages}`);
    if (this.page > 1) response.link_header('prev', this.urlOf(this.page - 1));
    if (this.page < pages) response.link_header('next', this.urlOf(this.page + 1));
    return response;
  }

  private urlOf(page: number): string {
    const parameters = new Map(this.request.get_query_params());
    parameters.delete('rest_route');
    parameters.set('page', `${page}`);
    return add_query_arg(urlencode_deep(parameters), rest_url(this.request.get_route()));
  }
}
