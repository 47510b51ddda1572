// Playground has no option for its address and would listen on every interface, with a known password.
import { Server } from 'node:net';

const listen = Server.prototype.listen;
Server.prototype.listen = function (port, ...rest) {
  const needsHost = typeof port === 'number' && typeof rest[0] !== 'string';
  return listen.call(this, port, ...(needsHost ? ['127.0.0.1'] : []), ...rest);
};
