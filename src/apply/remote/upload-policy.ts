export const UPLOADS_FOLDER = 'wp-content/uploads';

/** Apache hands `a.php.jpg` to PHP as well, so any of a name's extensions counts. */
const SCRIPT_EXTENSION = /\.(?:php\d*|phps|pht|phtml?|phar|shtml?|cgi|fcgi|aspx?|ashx|asmx|jspx?|cfm)(?![\w-])/i;
/** These are also words and languages, as in `manual.pl.pdf`. */
const LAST_EXTENSION = /\.(?:pl|py|rb|sh|bash|exe|com|bat|cmd|dll|so)$/i;
const SERVER_SETTINGS = /^(?:\.ht.*|htacce~\d|\.user\.ini|php\d*\.ini|web\.config)$/i;

/** Why a web server might run this file or obey it; null if it is plain data. */
export function dangerOfUpload(path: string): string | null {
  if (/[\x00-\x1f\x7f\\]|::/.test(path)) return 'its name holds a character that some systems read as a separator';
  // Windows drops these from the end of a name.
  const name = basename(path).replace(/[. ]+$/, '');
  if (SERVER_SETTINGS.test(name)) return 'it would change the settings of the web server';
  return SCRIPT_EXTENSION.test(name) || LAST_EXTENSION.test(name) ? 'an upload must not be a program' : null;
}
