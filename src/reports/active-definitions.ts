import type { Recorder } from '../capture/recorder';
import type { LoadedDefinitions } from '../definitions/resolve';
import { SiteData } from '../entities/site-data';

/** The definitions of the plugins and themes that the database names as active now, broken or not. */
export function activeDefinitions(recorder: Recorder): LoadedDefinitions {
  const tracker = recorder.tracker();
  const data = new SiteData(recorder.connections.site(), tracker.catalog(), tracker.schema);
  for (const siteId of data.siteIds()) tracker.noteActiveCode(siteId, data.siteOptions(siteId));
  return tracker.definitions();
}
