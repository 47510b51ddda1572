import type { RemoteAddress } from '../apply/remote/remote-address';
import { chooseAddress, openRemote, type Direction } from '../apply/remote/remote-choice';
import { type Option, UsageError } from './command';
import type { Invocation } from './invocation';

const KINDS = 'A Git URL, or the path of a repository, a store or a WordPress folder. Default: the one last used.';

export const FROM: Option = { name: 'from', value: '<url>', help: KINDS };
export const TO: Option = { name: 'to', value: '<url>', help: KINDS };

export function remoteAddress(call: Invocation, direction: Direction): RemoteAddress {
  const address = chooseAddress(call.recorder().tracker().store, direction, call.option(direction));
  if (address === null) throw new UsageError(`Name the repository with --${direction}=<url>. It is remembered afterwards.`);
  return address;
}

/** Copies the remote's history into the store, and gives its newest commit. */
export function fetchFrom(call: Invocation, address: RemoteAddress): string {
  const store = call.recorder().tracker().store;
  const commit = openRemote(store, address).fetch(store.repository());
  if (commit === null) throw new Error(`${address.shown} has no commits on the branch main.`);
  return commit;
}
