import { NotHomeError } from '../../capture/queue/home';
import { messageOf } from '../../platform/errors';
import { Request } from '../../proxy/request';
import { requireHistoryHere } from '../../reports/history-home';
import { UnknownCommitError } from '../../reports/resolve-commit';
import { QueryError } from '../../reports/search/query';
import { maySeeHistory } from '../../reports/access';
import { t } from '../words';
import { listCommits, showCommit } from './commits';
import { rollBack, undo } from './reverts';
import { commitDetailSchema, commitSchema, outcomeSchema, statusSchema } from './schemas';
import { showStatus } from './status';

const NAMESPACE = 'vpdb/v1';

type Handler = (request: WP_REST_Request) => WP_REST_Response | WP_Error;

/** Every REST request runs this, so it loads neither the handlers nor the schemas. */
export function registerRoutes(): void {
  const page = { description: 'The page to return.', type: 'integer', default: 1, minimum: 1, maximum: 999999999 };
  const perPage = { description: 'The most items on a page.', type: 'integer', default: 10, minimum: 1, maximum: 100 };
  const network = {
    description: 'On a network: all sites and what they share, not only this site.',
    type: 'boolean',
    default: false,
  };
  const dryRun = { description: 'Only say what would change.', type: 'boolean', default: false };
  const side = { type: 'string', enum: ['ours', 'theirs'] };
  const search = { description: 'A query in the syntax of the History page.', type: 'string', default: '' };

  addRoute(
    '/commits',
    'GET',
    (request) => listCommits(request),
    () => commitSchema(),
    { search, page, per_page: perPage, network },
  );
  addRoute(
    '/commits/(?P<id>[\\w~^]+)',
    'GET',
    (request) => showCommit(request),
    () => commitDetailSchema(),
    {
      id: { description: "At least four digits of the commit's id, or HEAD.", type: 'string' },
      page,
      per_page: perPage,
    },
  );
  addRoute(
    '/undo',
    'POST',
    (request) => undo(request),
    () => outcomeSchema(),
    {
      commits: { description: 'The commits to undo.', type: 'array', items: { type: 'string' }, minItems: 1, required: true },
      choices: { description: 'For the id of a conflict, the side to keep.', type: 'object', additionalProperties: side },
      prefer: { ...side, description: 'The side to keep in all other conflicts.' },
      dry_run: dryRun,
      network,
    },
  );
  addRoute(
    '/rollback',
    'POST',
    (request) => rollBack(request),
    () => outcomeSchema(),
    {
      commit: { description: 'The commit to return to.', type: 'string', required: true },
      dry_run: dryRun,
      network,
    },
  );
  addRoute(
    '/status',
    'GET',
    () => showStatus(),
    () => statusSchema(),
    new Map<string, unknown>(),
  );
}

function addRoute(route: string, method: string, handle: Handler, schema: () => unknown, args: unknown): void {
  const endpoint = {
    methods: method,
    callback: (request: WP_REST_Request): WP_REST_Response | WP_Error => answer(handle, request, route !== '/status'),
    permission_callback: (): boolean | WP_Error => permission(),
    args,
  };
  register_rest_route(
    NAMESPACE,
    route,
    new Map<string, unknown>([
      ['0', endpoint],
      ['schema', schema],
    ]),
  );
}

function permission(): boolean | WP_Error {
  if (maySeeHistory()) return true;
  return new WP_Error('rest_forbidden', t('Sorry, you are not allowed to use the history.'), {
    status: rest_authorization_required_code(),
  });
}

function answer(handle: Handler, request: WP_REST_Request, needsHistory: boolean): WP_REST_Response | WP_Error {
  try {
    if (needsHistory) requireHistoryHere(() => Request.current?.recorder() ?? null);
    return handle(request);
  } catch (error) {
    if (error instanceof NotHomeError) return new WP_Error('vpdb_elsewhere', error.message, { status: 421 });
    if (error instanceof QueryError) return new WP_Error('vpdb_invalid_search', error.message, { status: 400 });
    if (error instanceof UnknownCommitError) return new WP_Error('vpdb_unknown_commit', error.message, { status: 404 });
    return new WP_Error('vpdb_failed', messageOf(error), { status: 500 });
  }
}
