// Files that were there before history knew them. They enter in a commit of their own, so that the commit that
// changes or deletes them can be undone.
import { quoteName, selectValues } from '../../database/connection';
import type { EntityTable } from '../../entities/entity-table';
import type { SiteData } from '../../entities/site-data';
import { describe, ownAction } from '../describe';
import type { Recording } from '../recording';
import type { Session } from '../session';
import { OWN_ORIGIN, type Work } from '../work';
import { Attachments } from './attachments';
import { FileSync } from './file-sync';
import { codeFolders, ProjectFiles, tracksCode } from './project-files';

/** The action of such a commit. It adds nothing to the site, so going back past it deletes nothing. */
export const SAVE_ACTION = 'save-files';

const ATTACHMENTS_PER_STEP = 200;

/** Takes in the site's code if that is tracked, and with `withUploads` all attachments' files. A snapshot includes them. */
export function saveExistingFiles(session: Session, withUploads: boolean): void {
  if (!withUploads && !tracksCode()) return;
  save(session, (sync) => {
    if (tracksCode()) {
      for (const pattern of [...codeFolders(), ...coreRootFiles()]) sync.matching(pattern);
    }
    for (const siteId of withUploads ? session.data.siteIds() : []) {
      const posts = session.data.catalog.table('post', siteId);
      if (posts !== null && session.data.layout(posts) !== null) addUploads(sync, session.data, posts);
    }
  });
}

/** Each is a `path` item's path. */
export function savePaths(session: Session, patterns: readonly string[]): void {
  save(session, (sync) => {
    for (const pattern of patterns) sync.matching(pattern);
  });
}

/** Commits the copies that a request made of files before it deleted them. */
export function saveDeletedFiles(session: Session, work: Work): void {
  const notes = work.notes().filter((note) => note.kind === 'saved');
  if (notes.length === 0 || session.isSnapshotting()) return;
  const recording = session.record();
  for (const note of notes) {
    const blob = note.text.slice(0, 40);
    if (session.heads.repository.objects.has(blob)) recording.draft.tree.putBlob(note.text.slice(41), blob);
  }
  conclude(recording);
}

/** WordPress's own files directly in its folder. */
export function coreRootFiles(): readonly string[] {
  const names = [
    'index',
    'xmlrpc',
    'wp-activate',
    'wp-blog-header',
    'wp-comments-post',
    'wp-cron',
    'wp-links-opml',
    'wp-load',
    'wp-login',
    'wp-mail',
    'wp-settings',
    'wp-signup',
    'wp-trackback',
  ];
  return names.map((name) => `${ABSPATH}${name}.php`);
}

function save(session: Session, add: (sync: FileSync) => void): void {
  const isSnapshotting = session.isSnapshotting();
  const recording = session.record();
  add(new FileSync(new ProjectFiles(session.tracker.store), session.heads.repository.objects, recording.draft.tree));
  if (isSnapshotting) recording.stage();
  else conclude(recording);
}

function conclude(recording: Recording): void {
  if (!recording.hasChanges()) recording.finish();
  else recording.publish(OWN_ORIGIN, describe(recording.data.catalog.definitions, [ownAction(SAVE_ACTION, '')], 0), []);
}

function addUploads(sync: FileSync, data: SiteData, posts: EntityTable): void {
  const attachments = new Attachments(sync.files, posts);
  let after: string | undefined = '0';
  while (after !== undefined) {
    const ids = selectValues(
      data.connection,
      `SELECT ID FROM ${quoteName(posts.name)} WHERE post_type = 'attachment' AND ID > ${after} ORDER BY ID LIMIT ${ATTACHMENTS_PER_STEP}`,
    );
    for (const path of attachments.inDatabase(data, ids)) sync.file(path);
    after = ids[ATTACHMENTS_PER_STEP - 1];
  }
}
