export class UnknownVpidError extends Error {
  constructor(readonly vpid: string) {
    super(`no row has the VPID ${vpid}`);
  }
}

export class UnknownMarkerError extends Error {
  constructor(readonly marker: string) {
    super(`${marker} is not a marker that this site can fill in; as plain text, write it <<<<[]>>${marker.slice(2)}`);
  }
}
