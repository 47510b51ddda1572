import { Connections } from '../database/connections';
import { MAIN_SITE } from '../entities/entity-table';
import { readSiteOptions } from '../entities/site-options';
import { basePrefix } from '../history/tracker';
import { messageOf } from '../platform/errors';
import { Request } from '../proxy/request';
import { requireHistoryHere } from '../reports/history-home';
import { type Arguments, optionValue } from './arguments';
import { type Command, FAILED, MISUSED, UsageError } from './command';
import { Console } from './console';
import { usage } from './help';
import { Invocation } from './invocation';
import { actForSiteOwner } from './site-owner';

/** Call it once `$wpdb` is connected, before WordPress finds out by itself that it is not installed. */
export function prepareWordPress(command: Command): void {
  if (command.onlyReports === true) Request.current?.stayPassive();
  actForSiteOwner(command);
  const db = GLOBALS.get('wpdb');
  if (!(db instanceof wpdb)) return;
  const connections = new Connections(db);
  if (!connections.isConnected() || readSiteOptions(connections.site(), basePrefix(db), MAIN_SITE, false).urls.length > 0) return;
  if (command.runsUninstalled !== true) {
    throw new Error(
      `WordPress is not installed in this database under the prefix "${basePrefix(db)}". Install it, or use restore-site.`,
    );
  }
  wp_installing(true);
}

/** Gives the exit code. */
export function runCommand(parsed: Arguments, program: string, isQuiet: boolean): number {
  const output = new Console(optionValue(parsed, 'format') ?? 'table', parsed.options.has('yes'), isQuiet);
  const call = new Invocation(parsed, output, program);
  const run = parsed.command.run;
  try {
    if (call.has('site')) enterSite(call.count('site', MAIN_SITE));
    if (parsed.command.needsHistory === true) requireHistoryHere(() => Request.current?.recorder() ?? null);
    return run(call);
  } catch (error) {
    return reportFailure(error, program, parsed.command);
  }
}

/** Gives the exit code. */
export function reportFailure(error: unknown, program: string, command: Command | null): number {
  const output = new Console('table', false, false);
  output.error(messageOf(error));
  if (!(error instanceof UsageError)) return FAILED;
  output.note(command === null ? `For the list of commands: ${program} --help` : `Usage: ${usage(program, command)}`);
  return MISUSED;
}

function enterSite(siteId: number): void {
  if (!is_multisite()) {
    if (siteId !== MAIN_SITE) throw new UsageError('--site is for networks, and this WordPress is a single site.');
  } else if (!wp_installing()) {
    if (get_site(siteId) === null) throw new Error(`This network has no site ${siteId}.`);
    switch_to_blog(siteId);
  }
}
