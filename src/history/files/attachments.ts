import type { Row } from '../../database/connection';
import type { EntityTable } from '../../entities/entity-table';
import { groupRows } from '../../entities/row-groups';
import type { SiteData } from '../../entities/site-data';
import { META_KEY, META_VALUE } from '../../entities/table-layout';
import { flatText } from '../../formats/flat-text';
import type { EntityFile } from '../../formats/entity-file';
import { childOf, entriesOf } from '../../formats/nodes';
import { unfold } from '../../formats/serialized-reader';
import type { ProjectFiles } from './project-files';

const MAIN_FILE = '_wp_attached_file';
const METADATA = '_wp_attachment_metadata';
const BACKUPS = '_wp_attachment_backup_sizes';
/** The meta keys that name an attachment's files. */
export const FILE_KEYS: readonly string[] = [MAIN_FILE, METADATA, BACKUPS];
/** Entries of the metadata that each name one more file. */
const COMPANIONS: readonly string[] = ['original_image', 'source_image', 'thumb', 'animated_video', 'animated_video_poster'];

/** Finds the files of one site's attachments, as paths in Git: the original, its scaled copy, sizes and edits. */
export class Attachments {
  private uploads: string | null = null;

  constructor(
    private readonly files: ProjectFiles,
    private readonly posts: EntityTable,
  ) {}

  /** Those that a post's file names. */
  inFile(file: EntityFile | null): readonly string[] {
    if (file === null || file.fields.get('post_type') !== 'attachment') return [];
    return this.pathsFor((key) => flatText(file.fields.get(`${key}#1`) ?? null) ?? '');
  }

  /** Those that the database names. An attachment that history leaves out has none. */
  inDatabase(data: SiteData, ids: readonly string[]): readonly string[] {
    const layout = data.layout(this.posts);
    const meta = groupRows(data.rowsWhere(`${this.posts.prefix}postmeta`, 'post_id', ids, 'meta_id'), 'post_id');
    const paths: string[] = [];
    for (const [id, post] of data.rowsByKey(this.posts, ids)) {
      if (layout === null || !data.isSaved(layout, post)) continue;
      const rows: readonly Row[] = meta.get(id) ?? [];
      for (const path of this.pathsFor((key) => rows.find((row) => row.get(META_KEY) === key)?.get(META_VALUE) ?? ''))
        paths.push(path);
    }
    return paths;
  }

  private pathsFor(meta: (key: string) => string): readonly string[] {
    const main = meta(MAIN_FILE);
    if (main === '') return [];
    const uploads = this.uploadsFolder();
    const place = /^(?:[a-z]:)?[/\\]/i.test(main) ? main : `${uploads}/${main}`;
    const metadata = unfold(meta(METADATA));
    const sizes = [...entriesOf(childOf(metadata, 'sizes')), ...entriesOf(unfold(meta(BACKUPS)))];
    const nodes = [...COMPANIONS.map((key) => childOf(metadata, key)), ...sizes.map((size) => childOf(size.node, 'file'))];
    const places = [place];
    for (const node of nodes) {
      if (node !== null && node.type === 'string' && node.text !== '') places.push(`${dirname(place)}/${node.text}`);
    }
    // Whoever can write a meta value must not get at other files with it.
    const folder = this.files.gitPath(uploads);
    const paths = places.map((candidate) => this.files.gitPath(candidate) ?? '');
    return folder === null ? [] : [...new Set(paths)].filter((path) => path.startsWith(`${folder}/`));
  }

  private uploadsFolder(): string {
    if (this.uploads !== null) return this.uploads;
    const isElsewhere = is_multisite() && get_current_blog_id() !== this.posts.siteId;
    if (isElsewhere) switch_to_blog(this.posts.siteId);
    const folder = `${wp_get_upload_dir().basedir}`;
    if (isElsewhere) restore_current_blog();
    this.uploads = folder;
    return folder;
  }
}
