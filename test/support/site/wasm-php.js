// PHP of any version, through WebAssembly, on this machine's files.
// Usage: node wasm-php.js <settings as JSON> [arguments of php]. Without arguments it serves the site.
import { createNodeFsMountHandler, loadNodeRuntime, useHostFilesystem } from '@php-wasm/node';
import { PHP, PHPRequestHandler, setPhpIniEntries } from '@php-wasm/universal';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

const [settings, ...phpArguments] = process.argv.slice(2);
const { version, folder, root, url, phpIni } = JSON.parse(settings);

const php = new PHP(await loadNodeRuntime(version, { emscriptenOptions: { processId: process.pid } }));
// The host's file system comes without /dev, where the memory disk is.
if (folder.startsWith('/dev/')) {
  php.mkdir(folder);
  await php.mount(folder, createNodeFsMountHandler(folder));
}
useHostFilesystem(php);

async function serve() {
  // Before PHP 8.4, opcache works only under the names of servers that it knows.
  await php.setSapiName('cli-server');
  await setPhpIniEntries(php, { ...phpIni, 'opcache.file_cache_consistency_checks': 0 });
  const handler = new PHPRequestHandler({ php, documentRoot: root, absoluteUrl: url, cookieStore: false });
  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const answer = await handler.request({ url: request.url, method, headers, body: await buffer(request) });
    response.writeHead(answer.httpStatusCode, answer.headers).end(answer.bytes);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  console.log(`Listening on ${server.address().port}.`);
}

async function runScript() {
  // The cache would end with this process.
  await setPhpIniEntries(php, { ...phpIni, 'opcache.enable_cli': 0 });
  const output = await php.cli(['php', ...phpArguments], { cwd: root });
  const [status, stdout, stderr] = await Promise.all([output.exitCode, output.stdoutText, output.stderrText]);
  process.stderr.write(stderr);
  process.stdout.write(stdout, () => process.exit(status));
}

await (phpArguments.length === 0 ? serve() : runScript());
