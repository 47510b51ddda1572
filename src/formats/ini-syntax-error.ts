export class IniSyntaxError extends Error {
  constructor(readonly lineNumber: number, readonly reason: string) {
    super(`line ${lineNumber}: ${reason}`);
  }
}
