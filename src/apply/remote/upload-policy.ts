import { isServerScript, isServerSettings } from '../../history/files/server-files';

export const UPLOADS_FOLDER = 'wp-content/uploads';

/** These count only at the end, since they are also words and languages, as in `manual.pl.pdf`. */
const LAST_EXTENSION = /\.(?:pl|py|rb|sh|bash|exe|com|bat|cmd|dll|so)$/i;

/** Why a web server might run this file or obey it; null if it is plain data. */
export function dangerOfUpload(path: string): string | null {
  if (/[\x00-\x1f\x7f\\]|::/.test(path)) return 'its name holds a character that some systems read as a separator';
  // Windows drops these from the end of a name.
  const name = basename(path).replace(/[. ]+$/, '');
  if (isServerSettings(name)) return 'it would change the settings of the web server';
  return isServerScript(name) || LAST_EXTENSION.test(name) ? 'an upload must not be a program' : null;
}
