import { isId, MAIN_SITE } from '../../entities/entity-table';
import { SiteData } from '../../entities/site-data';
import { Attachments } from '../../history/files/attachments';
import { storeFile } from '../../history/files/file-sync';
import { ProjectFiles } from '../../history/files/project-files';
import { asText } from '../../history/plugin-filters';
import type { Recorder } from '../../capture/recorder';
import { Request } from '../request';

/** WordPress deletes an attachment's rows first and its files last, so here both are still there. */
export function saveAttachmentFiles(attachment: unknown): void {
  const id = asText(attachment) ?? '';
  const recorder = Request.current?.recorder();
  if (recorder === undefined || !isId(id)) return;
  const tracker = recorder.tracker();
  const posts = tracker.catalog().table('post', is_multisite() ? get_current_blog_id() : MAIN_SITE);
  if (posts === null) return;
  const files = new ProjectFiles(tracker.store);
  const data = new SiteData(recorder.session.reader(false), tracker.catalog(), tracker.schema);
  for (const path of new Attachments(files, posts).inDatabase(data, [id])) saveCopy(recorder, files, path);
}

/** Plugins delete their caches this way too, so only an attachment's deletion and the edits of an image count. */
export function noteDeletedFile(file: unknown): void {
  if (typeof file !== 'string') return;
  const isEdit = /-e\d{13}[-.][^/]*$/.test(file);
  const recorder = isEdit || did_action('delete_attachment') > 0 ? Request.current?.recorder() : undefined;
  if (recorder === undefined) return;
  const files = new ProjectFiles(recorder.tracker().store);
  const path = files.gitPath(file);
  if (path === null) return;
  if (did_action('delete_attachment') === 0) saveCopy(recorder, files, path);
  recorder.note([{ kind: 'deleted', table: '', text: path }]);
}

function saveCopy(recorder: Recorder, files: ProjectFiles, path: string): void {
  const blob = storeFile(files, recorder.tracker().store.repository().objects, path);
  if (blob !== null) recorder.note([{ kind: 'saved', table: '', text: `${blob} ${path}` }]);
}
