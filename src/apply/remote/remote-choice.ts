import { readFile, replaceFile } from '../../platform/files';
import type { Store } from '../../store/store';
import { LocalRemote } from './local-remote';
import { NetworkRemote } from './network-remote';
import type { Remote } from './remote';
import { parseAddress, type RemoteAddress } from './remote-address';

export type Direction = 'from' | 'to';

/** The address that was given, else the one last used in this direction, else in the other. Null if there is none. */
export function chooseAddress(store: Store, direction: Direction, given: string | null): RemoteAddress | null {
  const text = given ?? readFile(fileFor(store, direction)) ?? readFile(fileFor(store, direction === 'to' ? 'from' : 'to'));
  return text === null ? null : parseAddress(text);
}

/** Credentials are not kept. */
export function rememberAddress(store: Store, direction: Direction, address: RemoteAddress): void {
  const path = address.isLocal ? realpath(address.location) : false;
  replaceFile(fileFor(store, direction), path === false ? address.shown : path);
}

export function openRemote(store: Store, address: RemoteAddress): Remote {
  if (address.isLocal) return new LocalRemote(address.location);
  return new NetworkRemote(address, store.gitDir());
}

function fileFor(store: Store, direction: Direction): string {
  return store.workFile(`remote-${direction}`);
}
