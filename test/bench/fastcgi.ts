import { once } from 'node:events';
import { connect } from 'node:net';

const [BEGIN_REQUEST, PARAMS, STDIN] = [1, 4, 5];
const RESPONDER = Buffer.from([0, 1, 0, 0, 0, 0, 0, 0]);

function record(type: number, content = Buffer.alloc(0)): Buffer {
  return Buffer.concat([Buffer.from([1, type, 0, 1, content.length >> 8, content.length & 255, 0, 0]), content]);
}

function longLength(text: string): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(2 ** 31 + Buffer.byteLength(text));
  return bytes;
}

/** One request without a body. The answer keeps its record headers, which is enough to find a short text in it. */
export async function fastCgi(socketPath: string, parameters: Record<string, string>): Promise<string> {
  const pairs = Object.entries(parameters)
    .flatMap(([name, value]) => [longLength(name), longLength(value), Buffer.from(name + value)]);
  const socket = connect(socketPath);
  let answer = '';
  socket.setEncoding('latin1').on('data', (text) => (answer += text));
  const records = [record(BEGIN_REQUEST, RESPONDER), record(PARAMS, Buffer.concat(pairs)), record(PARAMS), record(STDIN)];
  socket.write(Buffer.concat(records));
  await once(socket, 'end');
  return answer;
}
