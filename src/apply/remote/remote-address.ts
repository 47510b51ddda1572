import { RemoteError } from './remote';

/** Transports that only move data. `ext::` and remote helpers run commands. */
export const NETWORK_PROTOCOLS: readonly string[] = ['https', 'http', 'ssh', 'git'];

export interface RemoteAddress {
  /** A folder on this machine, and no URL. */
  readonly isLocal: boolean;
  /** May hold a password: it is for Git alone. */
  readonly location: string;
  /** Without credentials. */
  readonly shown: string;
}

/** Reads a path or URL as Git would, and refuses whatever Git or ssh could take for more than an address. */
export function parseAddress(text: string): RemoteAddress {
  if (text === '' || /[\x00-\x1f\x7f]/.test(text))
    throw new RemoteError('The address of the repository is empty or holds a control character.');
  if (text.startsWith('-'))
    throw new RemoteError('The address of a repository cannot start with a dash. For a folder, write ./ before it.');
  const scheme = /^([A-Za-z][A-Za-z0-9+.-]*):(?::|\/\/)/.exec(text);
  if (scheme === null) return /^[^/\\]{2,}:/.test(text) ? scpAddress(text) : localAddress(text);
  const protocol = (scheme[1] ?? '').toLowerCase();
  const rest = text.slice(protocol.length + 3);
  const isUrl = text.charAt(protocol.length + 1) === '/';
  if (isUrl && protocol === 'file') return localAddress(rawurldecode(rest.replace(/^localhost(?=\/)|^\/(?=[A-Za-z]:)/, '')));
  if (!isUrl || !NETWORK_PROTOCOLS.includes(protocol)) {
    throw new RemoteError(`The transport "${protocol}" is not allowed. Use a folder, or file, ${NETWORK_PROTOCOLS.join(', ')}.`);
  }
  return urlAddress(protocol, rest);
}

/** Git's own messages may repeat the URL or a part of it. */
export function withoutCredentials(text: string, address: RemoteAddress): string {
  if (address.location === address.shown) return text;
  const userInfo = address.location.slice(address.location.indexOf('://') + 3, address.location.lastIndexOf('@'));
  const secret = userInfo.slice(userInfo.indexOf(':') + 1);
  const cleaned = text.replaceAll(address.location, address.shown).replaceAll(`${userInfo}@`, '');
  return secret === '' ? cleaned : cleaned.replaceAll(secret, '***').replaceAll(rawurldecode(secret), '***');
}

function localAddress(path: string): RemoteAddress {
  // PHP would open anything with a scheme through a stream wrapper.
  if (path === '' || /\x00|^[\w+.-]{2,}:/.test(path)) throw new RemoteError('The file URL names no folder.');
  return { isLocal: true, location: path, shown: path };
}

function scpAddress(text: string): RemoteAddress {
  if (!/^(?:\w[\w.+-]*@)?(?:\w[\w.-]*|\[[0-9A-Fa-f:.]+\]):[^-@][^@]*$/.test(text)) {
    throw new RemoteError(
      'The address is no folder, URL or user@host:path. For a folder with a colon in its name, write ./ before it.',
    );
  }
  return { isLocal: false, location: text, shown: text };
}

function urlAddress(protocol: string, rest: string): RemoteAddress {
  const authority = rest.slice(0, strcspn(rest, '/?#'));
  const at = authority.lastIndexOf('@');
  const userInfo = authority.slice(0, Math.max(at, 0));
  if (
    !/^(?:\w[\w.-]*|\[[0-9A-Fa-f:.]+\])(?::\d{1,5})?$/.test(authority.slice(at + 1)) ||
    rawurldecode(userInfo).startsWith('-')
  ) {
    throw new RemoteError('The URL has no valid host. In a password, write / ? # as %2F %3F %23.');
  }
  // Over HTTP, the user name is often a token.
  const user = protocol === 'ssh' && at > 0 ? `${userInfo.slice(0, strcspn(userInfo, ':'))}@` : '';
  return { isLocal: false, location: `${protocol}://${rest}`, shown: `${protocol}://${user}${rest.slice(at + 1)}` };
}
