import { rememberAddress } from '../../apply/remote/remote-choice';
import { Restore } from '../../apply/remote/restore';
import type { SiteUrls } from '../../apply/site-addresses';
import { wayIn } from '../../apply/remote/way-in';
import { basePrefix } from '../../history/tracker';
import { textSetting } from '../../platform/settings';
import { Applying } from '../applying';
import { catchUp } from '../catch-up';
import { type Command, DONE, DRY_RUN, FORMAT, UsageError } from '../command';
import type { Invocation } from '../invocation';
import { fetchFrom, FROM, remoteAddress } from '../remote-option';
import { counted } from '../wording';

export const restoreSiteCommand: Command = {
  name: 'restore-site',
  summary: 'Build the site from a repository, in an empty database or over an installed WordPress.',
  details:
    'Tracked rows that the repository lacks are deleted; `rollback` brings them back.\n' +
    'A user whose login exists here keeps the password. The others need a reset.',
  options: [
    FROM,
    { name: 'siteurl', value: '<url>', help: "The site's address. Default: the one that it has." },
    DRY_RUN,
    FORMAT,
  ],
  runsUninstalled: true,
  run: (call) => restoreSite(call),
};

function restoreSite(call: Invocation): number {
  const recorder = call.recorder();
  const applying = new Applying(call);
  const given = givenUrl(call);
  const address = remoteAddress(call, 'from');
  const options = { actingUserId: get_current_user_id(), onProgress: applying.listener() };
  const restore = new Restore(recorder, fetchFrom(call, address), options);
  const former = restore.currentUrls();
  const urls = former === null ? newUrls(given) : movedUrls(former, given);
  if (former === null) {
    install(call, applying, restore, urls);
  } else {
    catchUp(recorder, call.console);
    if (urls.home !== former.home) call.console.line(`The site's address becomes ${urls.home}.`);
    applying.carryOut(
      () => restore.preview(),
      () => restore.runAt(urls, former),
    );
  }
  if (call.isDryRun()) return DONE;
  rememberAddress(recorder.tracker().store, 'from', address);
  explainLogin(call, urls);
  return DONE;
}

function install(call: Invocation, applying: Applying, restore: Restore, urls: SiteUrls): void {
  const files = counted(
    applying.settled(() => restore.checkForEmptyDatabase()),
    'file',
  );
  if (call.isDryRun()) {
    call.console.line(`This would build ${urls.home} from ${files}, in an empty database.`);
    return;
  }
  call.console.confirm(`Build ${urls.home} from ${files}?`);
  const applied = applying.settled(() => restore.install(urls));
  if (applied.lockedPosts.length > 0)
    call.console.warn(`These protected posts need a new password: ${applied.lockedPosts.join(', ')}`);
  for (const warning of [...applied.warnings, ...applied.faults]) call.console.warn(warning);
  call.console.line(`Built ${urls.home} from ${files}.`);
}

function givenUrl(call: Invocation): string | null {
  const url = call.option('siteurl');
  if (url !== null && !/^https?:\/\/[\w.[\]:-]+(?:\/[\w.~%/-]*)?$/.test(url)) {
    throw new UsageError(`--siteurl takes an address such as https://staging.example.com, not "${url}".`);
  }
  return url === null ? null : url.replace(/\/+$/, '');
}

function newUrls(given: string | null): SiteUrls {
  if (is_multisite()) throw new Error('A network can be restored only over an installed one. Install it first.');
  const home = given ?? textSetting('WP_HOME') ?? textSetting('WP_SITEURL');
  if (home === null)
    throw new UsageError("The database is empty, and history does not hold the site's address. Give --siteurl=<url>.");
  return { home, siteurl: textSetting('WP_SITEURL') ?? home };
}

/** A WordPress in a folder of its own stays in that folder. */
function movedUrls(former: SiteUrls, given: string | null): SiteUrls {
  if (given === null || given === former.home) return former;
  if (is_multisite()) throw new UsageError('A network keeps the address that it was installed with. Leave out --siteurl.');
  const folder = former.siteurl.startsWith(`${former.home}/`) ? former.siteurl.slice(former.home.length) : '';
  return { home: given, siteurl: given + folder };
}

function explainLogin(call: Invocation, urls: SiteUrls): void {
  const recorder = call.recorder();
  const administrator = wayIn(recorder.connections.site(), basePrefix(recorder.db), urls.siteurl);
  const link = administrator?.resetLink ?? null;
  if (administrator !== null && link === null) {
    call.console.line(`Log in at ${urls.siteurl}/wp-login.php as ${administrator.login}, with the password that you had here.`);
  } else if (administrator !== null) {
    call.console.line(
      `To get in as ${administrator.login}, set a password with this link. It works once, for a day:\n  ${link ?? ''}`,
    );
  }
  call.console.line('History holds no passwords. A user who is new here needs a reset: "Lost your password?" on the login page.');
}
