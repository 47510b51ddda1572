/** Apache hands `a.php.jpg` to PHP as well, so any of a name's extensions counts. */
const SCRIPT_EXTENSION = /\.(?:php\d*|phps|pht|phtml?|phar|shtml?|cgi|fcgi|aspx?|ashx|asmx|jspx?|cfm)(?![\w-])/i;
/** Windows drops dots, spaces and a stream's name from the end of a name. */
const SETTINGS = /^(?:\.ht.*|htacce~\d|\.user\.ini|php\d*\.ini|web\.config)(?:[. :].*)?$/i;

export function isServerScript(path: string): boolean {
  return SCRIPT_EXTENSION.test(basename(path));
}

export function isServerSettings(path: string): boolean {
  return SETTINGS.test(basename(path));
}
